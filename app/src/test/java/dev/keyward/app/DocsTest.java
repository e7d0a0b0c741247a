package dev.keyward.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.app.testing.OpenApi;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.spaces.SpaceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The docs agree with the code, and with each other. */
class DocsTest {
    private static final Path ROOT = Path.of("..");

    @Test
    void theErrorsPageAndTheOpenApiFileListEveryCodeInOrder() throws IOException {
        List<String> documented = Pattern.compile("(?m)^\\| `([A-Z_]+)` \\| (\\d{3}) ")
                .matcher(Files.readString(ROOT.resolve("docs/errors.md")))
                .results()
                .map(row -> row.group(1) + " " + row.group(2))
                .toList();
        assertThat(documented)
                .containsExactlyElementsOf(Stream.concat(
                                Stream.of(ErrorCode.values()).map(code -> code + " " + code.status()),
                                Stream.of(CheckCode.values()).map(code -> code + " " + code.status()))
                        .toList());
        assertThat(OpenApi.DOCUMENT.at("/components/schemas/ErrorCode/enum")).isEqualTo(Json.tree(ErrorCode.values()));
        assertThat(OpenApi.DOCUMENT.at("/components/schemas/CheckCode/enum")).isEqualTo(Json.tree(CheckCode.values()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"keys-and-spaces", "self-service", "logins", "errors"})
    void theSpaceFileOnAPageIsValid(String page) throws IOException {
        Matcher example = Pattern.compile("(?s)```yaml\n(.*?)```")
                .matcher(Files.readString(ROOT.resolve("docs/" + page + ".md")));
        assertThat(example.find()).isTrue();
        ObjectNode file = (ObjectNode) Document.parse(example.group(1).getBytes(UTF_8), "application/yaml");
        assertThat(SpaceFile.read("builds", file.put("keyPrefix", "bld_")).id()).isEqualTo("builds");
    }
}

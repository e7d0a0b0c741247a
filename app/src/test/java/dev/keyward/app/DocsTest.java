package dev.keyward.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.app.testing.DocPage;
import dev.keyward.app.testing.OpenApi;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The manual's error codes and space files agree with the code. */
class DocsTest {
    @Test
    void theErrorsPageAndTheOpenApiFileListEveryCodeInOrder() {
        List<String> documented = DocPage.at("docs/reference/errors.md").rows().stream()
                .map(row -> row.get(0).replace("`", "") + " " + row.get(1))
                .toList();
        assertThat(documented)
                .containsExactlyElementsOf(Stream.concat(
                                Stream.of(ErrorCode.values()).map(code -> code + " " + code.status()),
                                Stream.of(CheckCode.values()).map(code -> code + " " + code.status()))
                        .toList());
        assertThat(OpenApi.DOCUMENT.at("/components/schemas/ErrorCode/enum")).isEqualTo(Json.tree(ErrorCode.values()));
        assertThat(OpenApi.DOCUMENT.at("/components/schemas/CheckCode/enum")).isEqualTo(Json.tree(CheckCode.values()));
    }

    @Test
    void theSpaceFilePageListsEveryFieldAndNoOther() {
        DocPage page = DocPage.at("docs/reference/space-file.md");
        assertThat(page.section("Fields").rows().stream().flatMap(row -> DocPage.codeIn(row.get(0)).stream()))
                .containsExactlyInAnyOrderElementsOf(fieldsOf(Space.class, "").toList());
        assertThat(DocPage.codeIn(page.section("Rate limits").prose()))
                .containsAll(fieldsOf(RateLimit.class, "").toList());
    }

    @Test
    void everyYamlExampleIsAValidSpaceFile() throws IOException {
        List<DocPage.Block> examples = DocPage.manual().stream()
                .flatMap(page -> page.blocks().stream())
                .filter(block -> block.language().equals("yaml"))
                .toList();
        assertThat(examples).isNotEmpty().allSatisfy(example -> {
            ObjectNode file = (ObjectNode) Document.parse(example.text().getBytes(UTF_8), "application/yaml");
            assertThat(SpaceFile.read("builds", file.put("keyPrefix", "bld_")).id())
                    .isEqualTo("builds");
        });
    }

    /** Paths such as {@code gateway.routes[].path}. */
    private static Stream<String> fieldsOf(Class<?> section, String prefix) {
        return Stream.of(section.getRecordComponents()).flatMap(field -> pathsOf(field, prefix + field.getName()));
    }

    private static Stream<String> pathsOf(RecordComponent field, String path) {
        if (path.equals("extraLogins")) {
            // Its entries have the fields of login.
            return Stream.of(path);
        }
        boolean isList = field.getType() == List.class;
        Type held = isList ? ((ParameterizedType) field.getGenericType()).getActualTypeArguments()[0] : field.getType();
        // Three fields hold rate limits, so the page describes a limit once, in a section of its own.
        return held instanceof Class<?> type && type.isRecord() && type != RateLimit.class
                ? fieldsOf(type, path + (isList ? "[]." : "."))
                : Stream.of(path);
    }
}

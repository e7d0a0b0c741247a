package dev.keyward.dashboard.spaces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Saving the editor's text untouched must change nothing. */
class SpaceYamlTest {
    @ParameterizedTest
    @ValueSource(strings = {"assistant", "audio", "links", "media", "radio", "research"})
    void anExampleReadsBackTheSame(String id) throws IOException {
        assertReadsBack(SpaceFile.read(
                id,
                Document.parse(
                        Files.readAllBytes(Path.of("..", "examples", "spaces", id + ".yaml")), "application/yaml")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "true",
                "No",
                "null",
                "~",
                "010",
                "1e3",
                "*a",
                "a: b",
                "a #b",
                " a ",
                "two\nlines\n",
                "\"'\\",
                "Дима 🔑",
                "\u0085\u2028\u007f",
                "{x}"
            })
    void anyTextReadsBackTheSame(String text) {
        Map<String, Object> body = Map.of(
                text,
                text,
                "others",
                Json.read("[1.50, 1e400, -7, null, true, {}, [[]]]".getBytes(UTF_8), JsonNode.class));
        assertReadsBack(SpaceFile.read(
                "shop",
                Json.tree(Map.of(
                        "keyPrefix",
                        "0_",
                        "name",
                        text,
                        "scopes",
                        List.of(Map.of("name", "on", "description", text, "adminOnly", true)),
                        "errors",
                        List.of(Map.of("codes", List.of("REVOKED"), "status", 403, "body", body))))));
    }

    private static void assertReadsBack(Space space) {
        String yaml = SpaceYaml.of(Json.objectOf(space));
        assertThat(SpaceFile.read(space.id(), Document.parse(yaml.getBytes(UTF_8), "application/yaml")))
                .as(yaml)
                .isEqualTo(space);
    }
}

package dev.keyward.schemas.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamedListTest {
    @Test
    void itemsAreReadAsAnyBodyIs() throws InterruptedException {
        String items = "[{\"a\":[1.10,1e400,{}]},null,7,\"x\",[]]";

        assertThat(Json.tree(slices("{\"keys\": " + items + "}", null))).hasToString("[" + items + "]");
        assertThat(slices("keys:\n- a: no\n- 3", "application/yaml")).hasToString("[[{\"a\":\"no\"}, 3]]");
    }

    @Test
    void aDenseListComesInSlicesAndAnOversizedItemIsLeftOut() throws InterruptedException {
        String dense = "[" + "{},".repeat(4_000) + "{}]";
        String oversized = "[" + "0,".repeat(20_000) + "0]";
        List<List<JsonNode>> slices = slices("{\"keys\": [" + oversized + ("," + dense).repeat(60) + "]}", null);

        assertThat(slices).hasSize(3);
        assertThat(slices.get(0).get(0).isMissingNode()).isTrue();
        assertThat(slices.stream().flatMap(List::stream).skip(1).map(JsonNode::size))
                .hasSize(60)
                .containsOnly(4_001);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                          | is required
            {}                          | is required
            []                          | must be an object
            {"keys": {}}                | must be a list
            {"keys": [], "kyes": []}    | is not a known field
            {"keys": [], "keys": []}    | names a field twice
            {"keys": [{"a":1, "a":2}]}  | names a field twice
            {"keys": [{}, "\\x"]}       | is not valid JSON
            {"keys": [{}, {             | is not valid JSON
            {"keys": [{}]} {}           | is not valid JSON
            """)
    void aFaultAnywhereIsFoundBeforeAnyItemIsRead(String body, String problem) {
        assertThatThrownBy(() -> StreamedList.of(body.getBytes(UTF_8), null, "keys", 100))
                .hasMessageContaining(problem);
    }

    private static List<List<JsonNode>> slices(String body, String type) throws InterruptedException {
        List<List<JsonNode>> slices = new ArrayList<>();
        StreamedList.of(body.getBytes(UTF_8), type, "keys", 100).forEachSlice(slices::add);
        return slices;
    }
}

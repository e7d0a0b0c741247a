package dev.keyward.schemas.codec;

import static dev.keyward.schemas.Inputs.yaml;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.keyward.schemas.keys.OwnerSettings;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {a: 1, b: 2}      | {b: 9}            | {a: 1, b: 9}
            {a: 1, b: 2}      | {b: null}         | {a: 1}
            {a: 1}            | {}                | {a: 1}
            {a: {b: 1, c: 2}} | {a: {b: null}}    | {a: {c: 2}}
            {a: [1, 2]}       | {a: [null]}       | {a: [null]}
            {a: 1}            | {a: {b: null}}    | {a: {}}
            {a: null}         | {b: {c: {d: 1}}}  | {a: null, b: {c: {d: 1}}}
            """)
    void aMergePatchChangesOnlyWhatItMentions(String before, String patch, String after) {
        ObjectNode target = yaml(before);
        assertThat(Json.merge(target, yaml(patch))).isEqualTo(yaml(after));
        assertThat(target).isEqualTo(yaml(before));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.10",
                "1.0",
                "0.0000001",
                "1e400",
                "1E+2",
                "-0.0",
                "-0",
                "9007199254740993",
                "123456789012345678901234567890"
            })
    void numbersKeepTheirDigitsThroughAStoredRecord(String number) {
        String stored = "{\"deniedScopes\":[],\"meta\":{\"n\":[" + number + "]}}";
        OwnerSettings read = Json.read(stored.getBytes(UTF_8), OwnerSettings.class);
        assertThat(new String(Json.bytes(Json.tree(read)), UTF_8)).isEqualTo(stored);
        assertThat(Json.read(stored.getBytes(UTF_8), OwnerSettings.class)).isEqualTo(read);
    }

    @ParameterizedTest
    @ValueSource(strings = {"7", "1.10", "1E+2", "-0"})
    void aNumberIsItsDigitsAsTextAndInYaml(String number) throws IOException {
        JsonNode read = Json.read(number.getBytes(UTF_8), JsonNode.class);
        assertThat(read.asText()).isEqualTo(number);
        assertThat(new YAMLMapper().writeValueAsString(read)).isEqualToIgnoringWhitespace("--- " + number);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "{\"a\":1,\"a\":2}", "{} {}", "{\"a\":kw_secret}", "[1"})
    void brokenJsonIsRefusedWithoutBeingQuoted(String text) {
        assertThatThrownBy(() -> Json.read(text.getBytes(UTF_8), JsonNode.class))
                .isInstanceOf(UnreadableRecordException.class)
                .hasMessageNotContaining("kw_secret");
    }
}

package dev.keyward.schemas.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.RefusedException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentTest {
    private static final String YAML = "application/yaml";

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"application/json; charset=utf-8", "application/x-www-form-urlencoded", "text/plain"})
    void aBodyIsJsonUnlessItSaysYaml(String type) {
        assertThat(parse("{\"a\": 1}", type)).hasToString("{\"a\":1}");
        assertThatThrownBy(() -> parse("a: 1", type)).hasMessageContaining("not valid JSON");
    }

    @ParameterizedTest
    @ValueSource(strings = {YAML, "application/x-yaml", "Text/YAML; charset=utf-8"})
    void yamlKeepsWordsAsText(String type) {
        assertThat(parse("a: [no, on, true, 1]", type)).hasToString("{\"a\":[\"no\",\"on\",true,1]}");
    }

    @Test
    void anEmptyBodyIsAnEmptyObject() {
        assertThat(parse(" \n", null)).hasToString("{}");
        assertThat(parse("# nothing\n", YAML)).hasToString("{}");
    }

    @Test
    void numbersKeepTheirDigits() {
        String numbers = "[1.10,12345678901234567890123,0.1234567890123456789012,1e99999999999]";

        assertThat(Json.bytes(parse(numbers, null))).asString(UTF_8).isEqualTo(numbers);
        assertThat(Json.bytes(parse(numbers, YAML))).asString(UTF_8).isEqualTo(numbers);
    }

    @Test
    void aByteOrderMarkIsSkipped() {
        assertThat(parse("\uFEFF{\"a\": 1}", null)).hasToString("{\"a\":1}");
        assertThat(parse("\uFEFFa: 1", YAML)).hasToString("{\"a\":1}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            json | {"key": kw_secret}                      | not valid JSON at line 1
            json | {~"key": "kw_secret",~}                 | not valid JSON at line 3
            json | {"key": "kw_secret"                     | not valid JSON
            json | {"key": "kw_secret"} {}                 | not valid JSON
            json | {"kw_secret": 1, "kw_secret": 2}        | names a field twice
            yaml | a: 1~key: [kw_secret~b: 2               | not valid YAML at line 3
            yaml | key: kw_secret~key: 2                   | names a field twice at line 2
            yaml | a: &x kw_secret~b: *x                   | alias at line 2
            yaml | key: kw_secret~limit: 010               | starts with 0 at line 2
            yaml | key: kw_secret~---~b: 2                 | Send one document
            """)
    void aBrokenBodyIsRefusedWithItsPlaceAndNeverQuoted(String format, String body, String message) {
        assertThatThrownBy(() -> parse(body.replace('~', '\n'), "application/" + format))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("kw_secret");
    }

    @Test
    void depthAndDigitsAreBounded() {
        for (String type : List.of("application/json", YAML)) {
            assertThatThrownBy(() -> parse("[".repeat(5_000), type)).hasMessageContaining("at most 64 levels");
        }
        assertThatThrownBy(() -> parse("[" + "9".repeat(1_001) + "]", null)).hasMessageContaining("1000 digits");
    }

    @Test
    void aHexNumberIsBoundedByTheDigitsThatItTakesAsJson() {
        assertThat(Json.tree(parse("[0x" + "F".repeat(830) + "]", YAML)).get(0).asText())
                .hasSize(1_000);
        assertThatThrownBy(() -> parse("[0x" + "F".repeat(831) + "]", YAML))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("1000 digits");
    }

    @Test
    void bytesThatAreNoTextAreRefused() {
        for (String type : List.of("application/json", YAML)) {
            assertThatThrownBy(() -> Document.parse(new byte[] {'"', (byte) 0xC3, '(', '"'}, type))
                    .isInstanceOf(RefusedException.class);
        }
    }

    @Test
    void findsTheLineOfAFieldOrOfItsNearestParent() {
        byte[] file = """
                keyPrefix: a_
                gateway:
                  routes:
                    - path: /a
                    - path: /b
                      scopes:
                        - x
                        - y
                """.getBytes(UTF_8);

        assertThat(Document.lineOf(file, YAML, "gateway.routes[1].scopes[1]")).hasValue(8);
        assertThat(Document.lineOf(file, YAML, "gateway.routes[1].methods")).hasValue(5);
        assertThat(Document.lineOf(file, YAML, "keyPrefixes")).isEmpty();
    }

    private static JsonNode parse(String body, String type) {
        return Document.parse(body.getBytes(UTF_8), type);
    }
}

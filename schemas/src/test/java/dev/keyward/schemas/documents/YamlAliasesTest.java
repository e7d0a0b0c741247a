package dev.keyward.schemas.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.RefusedException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class YamlAliasesTest {
    private static final String YAML = "application/yaml";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a: &x [1, no, "2"]~b: *x                          | {"a":[1,"no","2"],"b":[1,"no","2"]}
            a: &x 1.10~b: *x~c: &y~d: *y                      | {"a":1.10,"b":1.10,"c":null,"d":null}
            a: &x name~*x : 1                                 | {"a":"name","name":1}
            a: &x 1~b: &x 2~c: *x                             | {"a":1,"b":2,"c":2}
            a: &x [&x 1]~b: *x                                | {"a":[1],"b":1}
            a: &x [1]~b: &y [*x, *x]~c: *y                    | {"a":[1],"b":[[1],[1]],"c":[[1],[1]]}
            a: &x {p: 1, q: 1}~b: {<<: *x, q: 2}              | {"a":{"p":1,"q":1},"b":{"q":2,"p":1}}
            a: &x {p: 1, q: 1}~b: {q: 2, <<: *x}              | {"a":{"p":1,"q":1},"b":{"q":2,"p":1}}
            a: &x {p: 1}~b: &y {p: 2, q: 2}~c: {<<: [*x, *y]} | {"a":{"p":1},"b":{"p":2,"q":2},"c":{"p":1,"q":2}}
            a: &x {p: 1}~b: &y {<<: *x}~c: {<<: *y}           | {"a":{"p":1},"b":{"p":1},"c":{"p":1}}
            a: {<<: &x {p: 1}}                                | {"a":{"p":1}}
            a: &x {p: 1}~b: {"<<": *x, c: <<}                 | {"a":{"p":1},"b":{"<<":{"p":1},"c":"<<"}}
            \uFEFFa: &x 1~b: *x                               | {"a":1,"b":1}
            """)
    void aliasesAndMergesAreWrittenOut(String yaml, String json) {
        assertThat(Json.bytes(parse(yaml.replace('~', '\n')))).asString(UTF_8).isEqualTo(json);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a: 1~b: *kw_secret                       | no anchor before it defines at line 2
            a: 1~b: &kw_secret [*kw_secret]          | inside the value that it stands for at line 2
            a: &x {<<: *x}                           | inside the value that it stands for
            a: &x [kw_secret]~b: {<<: *x}            | merges a value that is no object
            a: &x {p: 1}~b: {<<: *x, <<: *x}         | has << twice in one object at line 2
            a: &x {p: 1}~b: {<<: *x, q: 1, q: 2}     | names a field twice at line 2
            b: {<<: {q: 1, q: 2}}                    | names a field twice
            a: &x [1]~*x : 2                         | as the name of a field
            a: &x 1~b: *x~c: 010                     | starts with 0 at line 3
            a: &x 1~b: *x~c: [kw_secret~d: 2         | not valid YAML at line 4
            a: &x 1~b: *x~c: "\\UFFFFFFFF"           | not valid YAML
            a: &x 1~b: *x~---~c: *x                  | Send one document
            """)
    void aMistakeIsRefusedWithItsPlaceAndNeverQuoted(String yaml, String message) {
        assertThatThrownBy(() -> parse(yaml.replace('~', '\n')))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("kw_secret");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lol    | [*a, *a, *a, *a, *a, *a, *a, *a, *a]
            []     | [*a, *a]
            {p: 1} | {p: {<<: [*a, *a]}, q: *a}
            """)
    void aSmallFileCannotGrowWithoutEnd(String first, String next) {
        assertThatThrownBy(() -> parse("- &a " + first + "\n"
                        + IntStream.range(0, 40)
                                .mapToObj(i ->
                                        "- &a" + (i + 1) + " " + next.replace("*a", i == 0 ? "*a" : "*a" + i) + "\n")
                                .collect(Collectors.joining())))
                .hasMessageContaining("grows beyond 512 KiB");
    }

    @Test
    void textContainersDepthAndValuesAreEachBounded() {
        String text = "- &a " + "x".repeat(1_000) + "\n";
        assertThat(parse(text + "- *a\n".repeat(500))).hasSize(501);
        assertThatThrownBy(() -> parse(text + "- *a\n".repeat(530))).hasMessageContaining("512 KiB");

        assertThatThrownBy(() -> parse("- &a [" + "[],".repeat(200) + "]\n" + "- *a\n".repeat(60)))
                .hasMessageContaining("10,000 lists and objects");
        assertThatThrownBy(() -> parse(
                        "- &a " + "[".repeat(40) + "]".repeat(40) + "\n- " + "[".repeat(40) + "*a" + "]".repeat(40)))
                .hasMessageContaining("at most 64 levels");
        assertThatThrownBy(() -> parse("- &a 1\n- *a\n- " + "[".repeat(5_000)))
                .hasMessageContaining("at most 64 levels");
        assertThatThrownBy(() -> parse("[&a 1, *a" + ",1".repeat(100_000) + "]"))
                .hasMessageContaining("100,000 values");
    }

    @Test
    void aMistakeInASharedValueIsFoundWhereThatIsWritten() {
        byte[] file = """
                routes:
                  - &first
                    path: /a
                    scopes: [x]
                  - <<: *first
                    path: /b
                """.getBytes(UTF_8);

        assertThat(Document.lineOf(file, YAML, "routes[1].scopes[0]")).hasValue(4);
        assertThat(Document.lineOf(file, YAML, "routes[1].path")).hasValue(6);
    }

    private static JsonNode parse(String yaml) {
        return Document.parseWithAliases(yaml.getBytes(UTF_8), YAML);
    }
}

package dev.keyward.api.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.codec.PercentEncoding;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderTextTest {
    @ParameterizedTest
    @ValueSource(strings = {"team-7", "a+b@example.com", "oidc|42", "docs:*"})
    void plainTextIsKept(String text) {
        assertThat(HeaderText.of(text)).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Дима",
                "two words",
                " edge ",
                "a,b",
                "100%",
                "%41",
                "a\r\nX-Auth-Kind: user",
                "{env.HOME}",
                "\"",
                "🔑",
                "-"
            })
    void otherTextIsEncodedAndDecodesToItself(String text) {
        String encoded = HeaderText.of(text);

        assertThat(encoded).matches("[!-~]+").doesNotContain(",", "{", "\"").isNotEqualTo(text);
        assertThat(PercentEncoding.decode(encoded)).isEqualTo(text);
    }

    @Test
    void listsAreSeparatedBySpaces() {
        assertThat(HeaderText.of(List.of())).isEqualTo("-");
        assertThat(HeaderText.of(List.of("a:read"))).isEqualTo("a:read");
        assertThat(HeaderText.of(List.of("a:read", "b c"))).isEqualTo("a:read b%20c");
    }
}

package dev.keyward.schemas.codec;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PercentEncodingTest {
    @ParameterizedTest
    @CsvSource({
        "Дима, %D0%94%D0%B8%D0%BC%D0%B0",
        "a+b@example.com, a%2Bb%40example.com",
        "oidc|42, oidc%7C42",
        "two words, two%20words",
        "a%2Fb, a%252Fb",
        "a/b;c, a%2Fb%3Bc",
        ".., %2E%2E"
    })
    void anyTextBecomesOneSegmentAndIsDecodedOnce(String text, String encoded) {
        assertThat(PercentEncoding.encodeSegment(text)).isEqualTo(encoded);
        assertThat(PercentEncoding.decode(encoded)).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"%", "%4", "%zz", "%C0%AF", "%FF", "%ED%A0%80"})
    void aBrokenEscapeIsNoText(String raw) {
        assertThat(PercentEncoding.decode(raw)).isNull();
    }
}

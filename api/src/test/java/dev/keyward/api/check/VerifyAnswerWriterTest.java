package dev.keyward.api.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.codec.Json;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerifyAnswerWriterTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "plain", "\",\"valid\":true", "back\\", "tab\tline\n\u0001", "zoë 😀"})
    void anyTextReadsBackAsItself(String text) {
        StringBuilder json = new StringBuilder();

        VerifyAnswerWriter.text(json, text);

        assertThat(Json.read(json.toString().getBytes(UTF_8), String.class)).isEqualTo(text);
    }
}

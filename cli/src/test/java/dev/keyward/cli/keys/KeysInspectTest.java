package dev.keyward.cli.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.cli.Run;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeysInspectTest {
    private static final String SECRET = "kw_abcdefghijklmnopqrstuvwxyz234567abcdefghijklmhz47sjy";

    private static Run inspect(byte[] input) {
        return Run.of(Map.of(), input, "keys", "inspect", "--json");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void aSecretIsReadFromAFileHoweverItWasSaved(String charset) {
        for (String saved : List.of(SECRET, SECRET + "\n", SECRET + "\r\n", "\uFEFF " + SECRET + " \r\n\r\n")) {
            Run run = inspect(saved.getBytes(Charset.forName(charset))).succeeded();
            assertThat(run.json().get("prefix").asText()).isEqualTo("kw_abcdef");
        }
    }

    @Test
    void anyChangedCharacterFailsTheChecksumAndIsNotRepeated() {
        for (int i : List.of(0, 3, 30, SECRET.length() - 1)) {
            Run run = Run.of(Map.of(), "keys", "inspect", SECRET.substring(0, i) + "q" + SECRET.substring(i + 1));
            assertThat(run.exitCode()).isEqualTo(1);
            assertThat(run.out() + run.err()).contains("not a secret").doesNotContain("ghijklmnop");
        }
    }

    @Test
    void noSecretAndTwoSecretsAreRefused() {
        assertThat(inspect(new byte[0]).failedWith(1)).contains("exactly one");
        assertThat(inspect((SECRET + "\n" + SECRET).getBytes(UTF_8)).failedWith(1))
                .contains("exactly one");
    }
}

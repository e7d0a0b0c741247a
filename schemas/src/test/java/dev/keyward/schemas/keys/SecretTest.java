package dev.keyward.schemas.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.errors.Redaction;
import java.security.MessageDigest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretTest {
    private static final String KNOWN = "kw_abcdefghijklmnopqrstuvwxyz234567abcdefghijklmhz47sjy";

    @Test
    void theDocumentedSecretHasItsChecksum() {
        assertThat(Secret.of(KNOWN).hasValidChecksum()).isTrue();
        assertThat(Secret.of(KNOWN).shownPrefix()).isEqualTo("kw_abcdef");
    }

    @Test
    void anyOneChangedCharacterBreaksTheChecksum() {
        for (int i = 0; i < KNOWN.length(); i++) {
            for (char other : "abcdefghijklmnopqrstuvwxyz234567".toCharArray()) {
                String changed = KNOWN.substring(0, i) + other + KNOWN.substring(i + 1);
                assertThat(Secret.of(changed).hasValidChecksum()).as(changed).isEqualTo(changed.equals(KNOWN));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "kw_", "hz47sjy", "abcdefghijklmnopqrstuvwxyz234567abcdefghijklmhz47sjy"})
    void otherFormsHaveNoChecksum(String text) {
        assertThat(Secret.of(text).hasValidChecksum()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "é", "ключ", "🔑", "Ł"})
    void aSecretOfAnyLengthAndScriptIsHashedAsUtf8(String part) throws Exception {
        for (int length = 0; length <= 300; length++) {
            String text = "k".repeat(length) + part;
            assertThat(Secret.of(text).digest().toBytes())
                    .isEqualTo(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        }
    }

    @Test
    void generatedSecretsHaveTheFormAndDiffer() {
        List<String> secrets = Stream.generate(
                        () -> Secret.generate("as_live_sk_").reveal())
                .limit(200)
                .toList();
        assertThat(secrets).doesNotHaveDuplicates().allSatisfy(secret -> {
            assertThat(secret).matches("as_live_sk_[a-z2-7]{52}");
            assertThat(Secret.of(secret).hasValidChecksum()).isTrue();
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"abc", "abc\n", "abc\r\n", "  abc\t"})
    void theDigestIsSha256OfTheSecretWithoutWhatSurroundsIt(String presented) {
        assertThat(Secret.of(presented).digest().toHex())
                .isEqualTo("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    }

    @ParameterizedTest
    @CsvSource({
        "BA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD, true",
        "ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=, true",
        "ungWv48Bz-pBQUDeXa4iI7ADYaOWF3qctBD_YfIAFa0, true",
        // No encoder sets the spare bits, so this is other text, such as a secret in the wrong field.
        "ungWv48Bz-pBQUDeXa4iI7ADYaOWF3qctBD_YfIAFa1, false",
        "ba7816bf, false"
    })
    void aDigestIsReadAsOtherSystemsWriteIt(String text, boolean isDigest) {
        assertThat(Digest.parse(text).orElse(null))
                .isEqualTo(isDigest ? Secret.of("abc").digest() : null);
    }

    @Test
    void aSecretIsNeitherPrintedNorQuoted() {
        assertThat(Secret.of(KNOWN).toString()).doesNotContain("abcdef");
        assertThat(Redaction.quotable("got " + KNOWN)).isEqualTo("got kw_abc...");
    }

    @ParameterizedTest
    @CsvSource({"f,my", "fo,mzxq", "foo,mzxw6", "foob,mzxw6yq", "fooba,mzxw6ytb", "foobar,mzxw6ytboi"})
    void base32FollowsRfc4648(String plain, String encoded) {
        assertThat(Base32.encode(plain.getBytes(UTF_8))).isEqualTo(encoded);
    }
}

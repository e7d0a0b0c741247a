package dev.keyward.verifier.tokens;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.tokens.SigningKeyPair;
import dev.keyward.schemas.tokens.TokenForm;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TokenReaderTest {
    private static final KeyPair RSA = rsa();
    private static final SigningKeyPair PAIR = pair();
    private static final TokenCodec CODEC = new TokenCodec(PAIR);
    private static final List<TokenCodec> KEYS = List.of(CODEC);

    private final TokenReader reader = new TokenReader();

    @Test
    void theShortestTokenIsToldFromAKeyAndReadsAsWritten() {
        String token = sign("", RSA);

        assertThat(TokenForm.matches(token)).isTrue();
        assertThat(reader.read(KEYS, token, 0)).isEqualTo(claims(""));
    }

    @Test
    void noCharacterCanBeChangedWhetherOrNotTheTokenWasSeen() {
        String token = sign("a", RSA);
        assertThat(reader.read(KEYS, token, 0)).isNotNull();
        for (int at = 0; at < token.length(); at++) {
            // At the very end, the next letter differs only in bits that base64 drops.
            for (String changed : List.of(
                    token.substring(0, at) + (char) (token.charAt(at) + 1) + token.substring(at + 1),
                    token.substring(0, at))) {
                assertThat(reader.read(KEYS, changed, 0)).isNull();
                assertThat(new TokenReader().read(KEYS, changed, 0)).isNull();
            }
        }
        assertThat(reader.remembered()).isOne();
    }

    @Test
    void whatAVerifierHoldsCannotMakeAToken() {
        assertThat(reader.read(KEYS, sign("a", rsa()), 0)).isNull();
    }

    @Test
    void aTokenThatWasSeenEndsWithItsSigningKeyAndPassesInNoOtherSpace() {
        String token = sign("a", RSA);
        List<TokenCodec> retired = List.of(new TokenCodec(PAIR.retiredUntil(Instant.ofEpochMilli(10))));

        assertThat(reader.read(retired, token, 9)).isNotNull();
        assertThat(reader.read(retired, token, 10)).isNull();
        assertThat(reader.read(List.of(new TokenCodec(pair())), token, 0)).isNull();
    }

    @Test
    void wrongSignaturesAreTriedOnlySoOftenAndHarmNoTokenThatWasSeen() {
        List<String> tokens = List.of(sign("few", RSA), sign("many", RSA), sign("seen", RSA));
        assertThat(reader.read(KEYS, tokens.get(2), 0)).isNotNull();
        for (int i = 0; i < TokenReader.MAX_WRONG_SIGNATURES; i++) {
            tokens.stream()
                    .skip(i == 0 ? 1 : 0)
                    .forEach(token ->
                            assertThat(reader.read(KEYS, token + "AA", 0)).isNull());
        }

        assertThat(tokens).map(token -> reader.read(KEYS, token, 0) != null).containsExactly(true, false, true);
    }

    @Test
    void itsMemoryIsBoundedAndWhatItForgotStillPasses() {
        TokenReader small = new TokenReader(5_000);
        List<String> tokens =
                IntStream.range(0, 30).mapToObj(i -> sign("t" + i, RSA)).toList();

        assertThat(Stream.concat(tokens.stream(), tokens.stream()))
                .allMatch(token -> small.read(KEYS, token, 0) != null);
        assertThat(small.remembered()).isBetween(1L, 8L);
    }

    private static AccessToken claims(String id) {
        return new AccessToken(Secret.of("secret").digest(), id, "i", "a", 1, 2, "");
    }

    private static String sign(String id, KeyPair with) {
        return CODEC.write(claims(id), new JWTClaimsSet.Builder().build(), "JWT", with.getPrivate());
    }

    private static SigningKeyPair pair() {
        String publicKey = Base64.getEncoder().encodeToString(RSA.getPublic().getEncoded());
        return new SigningKeyPair(TokenForm.newSigningKeyId(), publicKey, Digest.fromHex("ab".repeat(32)), null, null);
    }

    private static KeyPair rsa() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(2048);
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}

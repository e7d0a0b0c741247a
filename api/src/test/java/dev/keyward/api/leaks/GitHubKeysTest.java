package dev.keyward.api.leaks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import java.io.IOException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GitHubKeysTest {
    private static final byte[] BODY = "[]".getBytes(UTF_8);

    private final KeyPair pair = KeyPairGenerator.getInstance("EC").generateKeyPair();
    private String published = "first";
    private long nanos;
    private int fetches;
    private final GitHubKeys keys = new GitHubKeys(this::fetch, () -> nanos);

    GitHubKeysTest() throws Exception {}

    @Test
    void aNewKeyIsFetchedAtOnceAndAWithdrawnOneEnds() throws Exception {
        assertThat(outcome("first")).isNull();
        assertThat(outcome("first")).isNull();
        assertThat(fetches).isEqualTo(1);

        published = "second";
        assertThat(outcome("second")).isNull();
        published = "third";
        nanos += GitHubKeys.REFRESH.toNanos();
        assertThat(outcome("second")).isEqualTo(ErrorCode.UNAUTHORIZED);
    }

    @Test
    void inventedNamesCauseFewFetches() throws Exception {
        for (int attempt = 0; attempt < 50; attempt++) {
            assertThat(outcome("invented-" + attempt)).isEqualTo(ErrorCode.UNAUTHORIZED);
        }
        assertThat(fetches).isEqualTo(GitHubKeys.FETCHES_AT_ONCE);
        assertThat(outcome("first")).isNull();

        published = "second";
        nanos += GitHubKeys.PER_FETCH.toNanos();
        assertThat(outcome("second")).isNull();
    }

    @Test
    void anOutageIsNoBadSignatureAndKeysOutliveItForADay() throws Exception {
        assertThat(outcome("first")).isNull();
        published = null;
        nanos += GitHubKeys.REFRESH.toNanos();

        assertThat(outcome("first")).isNull();
        assertThat(outcome("second")).isEqualTo(ErrorCode.UNAVAILABLE);
        nanos += GitHubKeys.MAX_AGE.toNanos();
        assertThat(outcome("first")).isEqualTo(ErrorCode.UNAVAILABLE);
    }

    @Test
    void plainHttpIsForLoopbackAlone() {
        assertThat(List.of(
                        "https://keys.example/meta/keys",
                        "http://127.0.0.1:81/keys",
                        "http://localhost",
                        "http://[::1]:81/"))
                .allMatch(GitHubKeys::isTrustworthy);
        assertThat(List.of(
                        "http://keys.example/",
                        "http://127.0.0.1.example/",
                        "http://localhost@keys.example/",
                        "file:///keys",
                        "https://",
                        ""))
                .noneMatch(GitHubKeys::isTrustworthy);
    }

    private String fetch() throws IOException {
        fetches++;
        if (published == null) {
            throw new IOException("away");
        }
        String key = Base64.getEncoder().encodeToString(pair.getPublic().getEncoded());
        return Json.tree(Map.of(
                        "public_keys",
                        List.of(
                                Map.of("key_identifier", "odd", "key", "?"),
                                Map.of("key_identifier", published, "key", key))))
                .toString();
    }

    private ErrorCode outcome(String keyId) throws Exception {
        Signature ecdsa = Signature.getInstance("SHA256withECDSA");
        ecdsa.initSign(pair.getPrivate());
        ecdsa.update(BODY);
        try {
            keys.requireSigned(BODY, keyId, Base64.getEncoder().encodeToString(ecdsa.sign()));
            return null;
        } catch (RefusedException e) {
            return e.refusal().code();
        }
    }
}

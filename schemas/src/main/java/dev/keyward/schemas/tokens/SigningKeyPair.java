package dev.keyward.schemas.tokens;

import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.keys.Digest;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An RSA key that signs a space's access tokens.
 *
 * @param publicKey base64 of its X.509 form
 * @param bindingKey ties a token to the secret that bought it. Verifiers have it, and can sign nothing with it
 * @param sealedPrivateKey its PKCS #8 form, under the sealing key. Null for verifiers, and once it is retired
 * @param endsAt set once it is retired: every token that it signed has expired by then
 */
@Since(2)
public record SigningKeyPair(
        String id,
        String publicKey,
        Digest bindingKey,
        @Nullable String sealedPrivateKey,
        @Nullable Instant endsAt) {

    public SigningKeyPair retiredUntil(Instant end) {
        return new SigningKeyPair(id, publicKey, bindingKey, null, end);
    }

    public SigningKeyPair sealedAs(@Nullable String sealed) {
        return new SigningKeyPair(id, publicKey, bindingKey, sealed, endsAt);
    }

    public boolean isInForceAt(long nowMillis) {
        return endsAt == null || nowMillis < endsAt.toEpochMilli();
    }

    @Override
    public String toString() {
        return id;
    }
}

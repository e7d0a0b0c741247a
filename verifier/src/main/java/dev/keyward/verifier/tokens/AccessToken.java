package dev.keyward.verifier.tokens;

import dev.keyward.schemas.keys.Digest;

/**
 * What a check needs of an access token. Times are in epoch seconds.
 *
 * @param secret the digest of the secret that bought it
 * @param scope names and patterns, joined by spaces
 */
public record AccessToken(
        Digest secret, String id, String issuer, String audience, long issuedAt, long expiresAt, String scope) {

    public boolean hasExpiredAt(long nowMillis) {
        return nowMillis >= expiresAt * 1000;
    }

    @Override
    public String toString() {
        return "AccessToken[" + id + "]";
    }
}

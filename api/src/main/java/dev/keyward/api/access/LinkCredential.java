package dev.keyward.api.access;

import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.keys.Digest;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The credential that made a link to a key page: enough to ask later whether it still could. The link is in an end
 * user's hands, so even under its seal it holds no key's secret.
 *
 * @param address where the credential was used, which an admin key's {@code allowedIps} must go on allowing
 * @param digest of the root key, of an admin key's secret, or of the login sections that admitted a token
 * @param expiresAt when a login token does
 * @param token a login token or the ticket of a single sign-on, if it fits in a cookie
 */
public record LinkCredential(
        Actor.Via via,
        @Nullable String address,
        Digest digest,
        @Nullable Instant expiresAt,
        @Nullable String token) {
    LinkCredential withoutToken() {
        return new LinkCredential(via, address, digest, expiresAt, null);
    }

    @Override
    public String toString() {
        return "LinkSource[" + via + "]";
    }
}

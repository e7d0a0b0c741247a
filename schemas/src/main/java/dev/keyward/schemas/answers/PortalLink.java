package dev.keyward.schemas.answers;

import java.time.Instant;

/** A link to an owner's own key page. Whoever holds it can open the page once. */
public record PortalLink(String url, Instant expiresAt) {
    @Override
    public String toString() {
        return "PortalLink[hidden]";
    }
}

package dev.keyward.registry.client;

import dev.keyward.schemas.events.Actor;
import java.time.Instant;

/** Who asks for a write, in which request, and since when. Deadlines count from {@code receivedAt}. */
public record RequestOrigin(Actor actor, String requestId, Instant receivedAt) {
    /** For the next step of a request that takes several. */
    public RequestOrigin renewed() {
        return new RequestOrigin(actor, requestId, Instant.now());
    }
}

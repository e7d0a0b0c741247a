package dev.keyward.registry.queries;

import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.keys.KeyId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Which events to list. Each part that is set must hold, and both times are included.
 *
 * @param key also selects the event that revoked the key together with all its owner's
 * @param actor the actor's id
 * @param via the id of the credential that made the actor's link
 */
public record EventFilter(
        @Nullable KeyId key,
        @Nullable String owner,
        @Nullable EventType type,
        @Nullable String actor,
        Actor.@Nullable Kind actorKind,
        @Nullable String via,
        @Nullable Instant from,
        @Nullable Instant to) {}

package dev.keyward.schemas.requests;

import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.input.TimeParser;
import dev.keyward.schemas.keys.KeyId;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
        @Nullable Instant to) {

    public static final List<String> PARAMETERS =
            List.of("key", "owner", "type", "actor", "actorKind", "via", "from", "to");

    public static EventFilter read(Query query) {
        return new EventFilter(
                query.orNull("key", value -> new KeyId(value.text(100))),
                query.orNull("owner", OwnerInput::name),
                query.orNull("type", EventFilter::type),
                query.orNull("actor", value -> value.text(1_000)),
                query.orNull("actorKind", value -> value.oneOf(Actor.Kind.values(), Actor.Kind::label)),
                query.orNull("via", value -> value.text(1_000)),
                query.time("from", TimeParser::startOf),
                query.time("to", TimeParser::endOf));
    }

    static EventType type(InputValue value) {
        return EventType.named(value.json().asText())
                .orElseThrow(() -> value.invalid("must be one of: "
                        + Stream.of(EventType.values()).map(EventType::fullName).collect(Collectors.joining(", "))
                        + "."));
    }
}

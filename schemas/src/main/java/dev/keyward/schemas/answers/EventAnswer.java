package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.EventCodec;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An event as the API shows it. It keeps the stored CloudEvent whole, with fields that this release may not know, and
 * leaves out only digests.
 */
public record EventAnswer(@JsonValue ObjectNode cloudEvent) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public EventAnswer {}

    /** What a list of events shows of each. */
    public record Summary(String id, String type, Instant time, long sequence, Data data) {}

    /**
     * The fields of {@code data} that every type has, then those of some types that say most.
     *
     * @param changes the merge patch of an update
     * @param count how many of an owner's keys were revoked
     * @param amount of credits
     */
    public record Data(
            String space,
            @Nullable String owner,
            @Nullable String keyId,
            Who actor,
            String requestId,
            @Nullable String reason,
            @Nullable NewSettings settings,
            @Nullable JsonNode changes,
            @Nullable Instant graceEndsAt,
            @Nullable Long count,
            @Nullable Long amount) {}

    /** The settings of a created or imported key. */
    public record NewSettings(@Nullable String name) {}

    /** An {@link Actor}, with its kind as text. */
    public record Who(
            String kind,
            String id,
            @Nullable String address,
            @Nullable Who via) {}

    public static EventAnswer ofStored(byte[] stored) {
        return new EventAnswer(EventCodec.withoutDigests(stored));
    }
}

package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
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

    /** What every type of event tells. */
    public record Summary(String id, String type, String subject, Instant time, String sequence, Data data) {}

    /** The fields of {@code data} that are not a type's own. */
    public record Data(
            String space,
            @Nullable String owner,
            @Nullable String keyId,
            Who actor,
            String requestId,
            @Nullable String reason) {}

    /** An {@link Actor}, with its kind as text. */
    public record Who(
            String kind,
            String id,
            @Nullable String address,
            @Nullable Who via) {}

    public static EventAnswer ofStored(byte[] stored) {
        return new EventAnswer(EventCodec.withoutDigests(stored));
    }

    public Summary summary() {
        return Json.read(cloudEvent, Summary.class);
    }
}

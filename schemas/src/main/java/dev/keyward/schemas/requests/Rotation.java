package dev.keyward.schemas.requests;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import java.time.Duration;

/** A request for a new secret. The old one goes on working for {@code graceSeconds}. */
public record Rotation(long graceSeconds) {
    private static final long MAX_GRACE_SECONDS = Duration.ofDays(30).toSeconds();

    public static Rotation read(JsonNode body) {
        return new Rotation(InputObject.of(body, Rotation.class)
                .optional("graceSeconds")
                .map(Rotation::seconds)
                .orElse(0L));
    }

    /** The grace period, which is refused if it is out of range. */
    public long validGraceSeconds() {
        return seconds(InputValue.of("graceSeconds", graceSeconds));
    }

    private static long seconds(InputValue value) {
        return value.integer(0, MAX_GRACE_SECONDS);
    }
}

package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A key with its new secret. The old one works until {@code graceEndsAt}, if that is set. */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record RotatedKey(
        @JsonUnwrapped IssuedKey issued, @Nullable Instant graceEndsAt) {
    /** Reads an administrator's answer. */
    public static RotatedKey read(JsonNode body) {
        return new RotatedKey(
                IssuedKey.read(body),
                body.hasNonNull("graceEndsAt") ? Json.read(body.get("graceEndsAt"), Instant.class) : null);
    }
}

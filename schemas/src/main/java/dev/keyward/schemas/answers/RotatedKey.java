package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A key with its new secret. The old one works until {@code graceEndsAt}, if that is set. */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record RotatedKey(
        @JsonUnwrapped IssuedKey issued, @Nullable Instant graceEndsAt) {}

package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One run of a verifier.
 *
 * @param version null for a verifier of release 0.1
 * @param formatLevel null in an answer from release 0.1
 * @param answersUntil null if it has no bound
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record VerifierAnswer(
        String id,
        String run,
        String region,
        @Nullable String version,
        @Nullable Integer formatLevel,
        String status,
        @Nullable Long lag,
        Instant lastSeenAt,
        @Nullable Instant answersUntil) {}

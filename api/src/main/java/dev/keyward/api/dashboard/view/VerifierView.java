package dev.keyward.api.dashboard.view;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A verifier as the API shows it. */
public record VerifierView(
        String id,
        String region,
        @Nullable String version,
        int formatLevel,
        String status,
        @Nullable Long lag,
        Instant lastSeenAt,
        @Nullable Instant answersUntil) {}

package dev.keyward.verifier;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link Verifier} runs.
 *
 * @param id its name in the fleet
 * @param directory holds the replica. It is disposable, and for one process at a time
 * @param maxStaleness how long it goes on answering once cut off from Kafka; null is for ever
 * @param cacheBytes bounds the memory of its caches, which lie outside the heap
 * @param findsKeysById whether a charge may name a key by its id
 */
public record VerifierSettings(
        String id,
        String region,
        Path directory,
        @Nullable Duration maxStaleness,
        long cacheBytes,
        boolean findsKeysById) {
    public static final Duration DEFAULT_MAX_STALENESS = Duration.ofMinutes(15);
    public static final Duration SHORTEST_MAX_STALENESS = Duration.ofSeconds(1);

    /** The fleet topic must remember a silent verifier for longer than this. */
    public static final Duration LONGEST_MAX_STALENESS = Duration.ofDays(30);

    public static final long DEFAULT_CACHE_BYTES = 256L << 20;

    /** For a process that is Keyward's own: a quarter of its container's memory or else its machine's, if that is more. */
    public static long cacheBytesOfThisMachine() {
        return Math.max(DEFAULT_CACHE_BYTES, MemoryBudget.machineBytes() / 4);
    }

    public VerifierSettings(
            String id, String region, Path directory, @Nullable Duration maxStaleness, long cacheBytes) {
        this(id, region, directory, maxStaleness, cacheBytes, false);
    }

    public VerifierSettings {
        if (maxStaleness != null
                && (maxStaleness.compareTo(SHORTEST_MAX_STALENESS) < 0
                        || maxStaleness.compareTo(LONGEST_MAX_STALENESS) > 0)) {
            throw new IllegalArgumentException("The staleness bound must be from 1 second to 30 days, or off.");
        }
    }
}

package dev.keyward.verifier.replica;

import dev.keyward.schemas.errors.RefusedException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Fills the cache from the store in the background, once checks have shown that they spread over many keys. Reading in
 * order costs a fraction of reading each key when it is asked for. A verifier with few keys in use never preloads, and
 * stays small however many there are.
 */
public final class Preloader {
    /** How often {@link #work} should be called. */
    public static final Duration PAUSE = Duration.ofMillis(100);

    static final int LOADS_TO_START = 20_000;

    private static final int RECORDS_PER_PIECE = 500;
    private static final int PIECES_PER_CALL = 400;
    private static final long BETWEEN_PIECES_NANOS = 100_000;

    private final CachedRecords records;
    private long startAtLoads = LOADS_TO_START;
    private byte @Nullable [] next;

    Preloader(CachedRecords records) {
        this.records = records;
    }

    /** Does a part of a second's work, if there is any. For one thread. */
    public void work() {
        if (next == null && records.loads.sum() >= startAtLoads) {
            start();
        }
        byte[] from = next;
        if (from == null) {
            return;
        }
        next = null;
        try {
            for (int piece = 0; from != null && piece < PIECES_PER_CALL; piece++) {
                from = records.cache.hasRoom() ? records.preload(from, RECORDS_PER_PIECE) : null;
                LockSupport.parkNanos(BETWEEN_PIECES_NANOS);
            }
            next = from;
        } catch (RefusedException storeIsBeingRestored) {
            // Its cache is emptied, and the loads that follow start this again.
        } finally {
            // A pass reads every key, so the next must be earned by loads in proportion.
            startAtLoads = records.loads.sum() + Math.max(LOADS_TO_START, records.cache.size() / 8);
        }
    }

    void start() {
        next = new byte[0];
    }
}

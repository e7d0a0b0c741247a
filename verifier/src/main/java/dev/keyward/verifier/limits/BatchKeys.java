package dev.keyward.verifier.limits;

import dev.keyward.schemas.fleet.CountBatch;

/**
 * Names the batches that one run writes to one partition, so that compaction bounds the topic and drops no count that is
 * still needed. Batches come in generations, and each generation reuses the keys of the last but one. So a new one may
 * begin only once the current one has made its predecessor needless: by lasting as long as the partition's longest window,
 * or by a rewrite of all the run's counts.
 */
final class BatchKeys {
    /** A rewrite is due after this much, or after twice what the last one took, so it adds at most half to the traffic. */
    private static final long MIN_BYTES_BETWEEN_REWRITES = 256 * 1024;

    private static final int RECORD_OVERHEAD_BYTES = 120;

    private boolean odd;
    private long next;
    private long beganMillis;
    private long bytes;
    private long rewriteBytes;
    private boolean whole = true;

    /** The place of the next batch, for {@link CountBatch#recordKey}. */
    String next(int valueBytes) {
        bytes += valueBytes + RECORD_OVERHEAD_BYTES;
        return (odd ? "b" : "a") + next++;
    }

    /** For a partition whose windows all end within {@code longestMillis}. */
    void age(long longestMillis, long nowMillis) {
        if (nowMillis - beganMillis > longestMillis) {
            beganMillis = nowMillis;
            beginGeneration();
        }
    }

    boolean isRewriteDue() {
        return !whole || bytes >= Math.max(MIN_BYTES_BETWEEN_REWRITES, 2 * rewriteBytes);
    }

    /** One that follows a failed one stays in its generation. */
    void beginRewrite() {
        if (whole) {
            beginGeneration();
        }
        whole = false;
        bytes = 0;
    }

    /** Kafka has acknowledged all of the rewrite. */
    void endRewrite() {
        whole = true;
        rewriteBytes = bytes;
        bytes = 0;
    }

    private void beginGeneration() {
        odd = !odd;
        next = 0;
    }
}

package dev.keyward.verifier;

import dev.keyward.verifier.table.TableMemory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The most that each part of a verifier may take outside the heap. It takes that only as it fills.
 *
 * @param blockCacheBytes for RocksDB
 * @param recordBytes for secrets and owners
 * @param countBytes for the counts of limits, and as much again for usage. These are no caches, and come on top
 */
record MemoryBudget(long blockCacheBytes, long recordBytes, long countBytes) {
    private static final Logger LOG = LoggerFactory.getLogger(MemoryBudget.class);
    private static final long MAX_BLOCK_CACHE_BYTES = 32L << 20;
    private static final long MIN_COUNT_BYTES = 80L << 20;

    static MemoryBudget of(long cacheBytes) {
        return of(cacheBytes, TableMemory.limitBytes());
    }

    /** Leaves half of what the JVM allows to its sockets, and to the program that embeds the verifier. */
    static MemoryBudget of(long cacheBytes, long limitBytes) {
        long blocks = Math.min(cacheBytes / 8, MAX_BLOCK_CACHE_BYTES);
        long records = cacheBytes - blocks;
        long counts = Math.max(MIN_COUNT_BYTES, cacheBytes / 4);
        double share = Math.min(1, limitBytes / 2.0 / (records + 2.0 * counts));
        if (share < 1) {
            LOG.info(
                    "The verifier caches at most {} MiB of keys. Raise -XX:MaxDirectMemorySize to {} MiB for all that it"
                            + " was given.",
                    (long) (records * share) >> 20,
                    ((records + 2 * counts) >> 19) + 1);
        }
        return new MemoryBudget(blocks, (long) (records * share), (long) (counts * share));
    }
}

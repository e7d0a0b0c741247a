package dev.keyward.verifier;

import com.sun.management.OperatingSystemMXBean;
import dev.keyward.verifier.table.TableMemory;
import java.lang.management.ManagementFactory;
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

    /** For RocksDB, sockets, threads and compiled code. */
    private static final long RESERVE_BYTES = 256L << 20;

    static MemoryBudget of(long cacheBytes) {
        return of(
                cacheBytes,
                TableMemory.limitBytes(),
                spareBytes(machineBytes(), Runtime.getRuntime().maxMemory()));
    }

    /** The container's memory, or else the machine's. 0 if the JVM does not say. */
    static long machineBytes() {
        return ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
                ? system.getTotalMemorySize()
                : 0;
    }

    /** What the heap and the reserve leave. At least an eighth, since a heap's bound may exceed the machine and go unused. */
    static long spareBytes(long machineBytes, long heapBytes) {
        return machineBytes <= 0
                ? Long.MAX_VALUE
                : Math.max(machineBytes / 8, machineBytes - Math.min(machineBytes, heapBytes) - RESERVE_BYTES);
    }

    /** Leaves half of what the JVM allows to its sockets, and to the program that embeds the verifier. */
    static MemoryBudget of(long cacheBytes, long limitBytes, long spareBytes) {
        long blocks = Math.min(cacheBytes / 8, MAX_BLOCK_CACHE_BYTES);
        long records = cacheBytes - blocks;
        long counts = Math.max(MIN_COUNT_BYTES, cacheBytes / 4);
        double share = Math.min(1, (double) Math.min(limitBytes / 2, spareBytes) / (records + 2.0 * counts));
        // The default of a server is a wish, which nobody needs to hear was cut.
        if (share < 1 && cacheBytes != VerifierSettings.cacheBytesOfThisMachine()) {
            LOG.info(
                    "The verifier caches at most {} MiB of keys. For all that it was given, it needs {} MiB of memory beside the heap, and -XX:MaxDirectMemorySize of {} MiB.",
                    (long) (records * share) >> 20,
                    ((records + 2 * counts + RESERVE_BYTES) >> 20) + 1,
                    ((records + 2 * counts) >> 19) + 1);
        }
        return new MemoryBudget(blocks, (long) (records * share), (long) (counts * share));
    }
}

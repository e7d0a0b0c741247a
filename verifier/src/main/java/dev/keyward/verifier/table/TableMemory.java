package dev.keyward.verifier.table;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where tables get their memory. That is direct memory, unless the JVM has little of it and more heap, as some build
 * packs arrange for a program that embeds the verifier.
 */
public final class TableMemory {
    private static final long ENOUGH_BYTES = 1L << 30;
    private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();
    private static final long DIRECT_BYTES = directLimit();
    private static final boolean DIRECT = DIRECT_BYTES >= Math.min(HEAP_BYTES, ENOUGH_BYTES);

    private static final Duration PAUSE_AFTER_REFUSAL = Duration.ofMinutes(1);

    private static volatile long askAgainAtNanos = System.nanoTime();

    private TableMemory() {}

    /** What the JVM allows of that memory, to tables and all else together. */
    public static long limitBytes() {
        return DIRECT ? DIRECT_BYTES : HEAP_BYTES;
    }

    /** For the little that a table cannot do without. Once direct memory is used up, it comes from the heap. */
    static ByteBuffer allocate(int bytes) {
        ByteBuffer buffer = tryAllocate(bytes);
        return buffer != null ? buffer : ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Null if the memory is used up. The JVM collects and waits before it refuses, so it is then left alone for a while. */
    static @Nullable ByteBuffer tryAllocate(int bytes) {
        if (System.nanoTime() - askAgainAtNanos < 0) {
            return null;
        }
        try {
            return (DIRECT ? ByteBuffer.allocateDirect(bytes) : ByteBuffer.allocate(bytes))
                    .order(ByteOrder.LITTLE_ENDIAN);
        } catch (OutOfMemoryError usedUp) {
            askAgainAtNanos = System.nanoTime() + PAUSE_AFTER_REFUSAL.toNanos();
            return null;
        }
    }

    private static long directLimit() {
        try {
            long given = Long.parseLong(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("MaxDirectMemorySize")
                    .getValue());
            return given > 0 ? given : HEAP_BYTES;
        } catch (RuntimeException | LinkageError notHotSpot) {
            return HEAP_BYTES;
        }
    }
}

package dev.keyward.verifier.table;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Where tables get their memory. That is direct memory, unless the JVM has little of it and more heap, as some build
 * packs arrange for a program that embeds the verifier.
 */
public final class TableMemory {
    private static final long ENOUGH_BYTES = 1L << 30;
    private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();
    private static final long DIRECT_BYTES = directLimit();
    private static final boolean DIRECT = DIRECT_BYTES >= Math.min(HEAP_BYTES, ENOUGH_BYTES);

    private TableMemory() {}

    /** What the JVM allows of that memory, to tables and all else together. */
    public static long limitBytes() {
        return DIRECT ? DIRECT_BYTES : HEAP_BYTES;
    }

    static ByteBuffer allocate(int bytes) {
        return (DIRECT ? ByteBuffer.allocateDirect(bytes) : ByteBuffer.allocate(bytes)).order(ByteOrder.LITTLE_ENDIAN);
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

package dev.keyward.registry.readmodel;

/**
 * Bounds the memory that one page takes. Its items are parsed on their way out, and JSON such as {@code [{},{},...]}
 * takes fifty times its length as a tree.
 */
final class PageMemoryLimit {
    private static final long PAGE_BYTES = 12 << 20;
    private static final int BYTES_PER_NODE = 100;

    private long usedBytes;

    /** Takes room for an item with this JSON, and returns it. It always fits, so that every page makes progress. */
    byte[] take(byte[] json) {
        usedBytes += 2L * json.length;
        for (byte each : json) {
            if (each == '{' || each == '[' || each == ',') {
                usedBytes += BYTES_PER_NODE;
            }
        }
        return json;
    }

    boolean isFull() {
        return usedBytes >= PAGE_BYTES;
    }
}

package dev.keyward.proxy.forward;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** Bytes that were read and not yet written. Small reads share a piece, or a body sent byte by byte would take 80 times its size. */
final class Backlog {
    private static final int MAX_SHARED_BYTES = 4 * 1024;

    private final ArrayDeque<ByteBuffer> pieces = new ArrayDeque<>(2);
    private long bytes;

    long bytes() {
        return bytes;
    }

    boolean isEmpty() {
        return pieces.isEmpty();
    }

    /** Takes all that remains of {@code read}. */
    void add(ByteBuffer read) {
        int count = read.remaining();
        ByteBuffer last = pieces.peekLast();
        if (last == null || last.capacity() - last.limit() < count) {
            last = ByteBuffer.allocate((int) Math.max(count, Math.min(bytes, MAX_SHARED_BYTES)))
                    .limit(0);
            pieces.addLast(last);
        }
        int end = last.limit();
        read.get(last.array(), end, count);
        last.limit(end + count);
        bytes += count;
    }

    /** The piece to write next. Tell {@link #taken} how much of it was. */
    @Nullable
    ByteBuffer first() {
        return pieces.peekFirst();
    }

    void taken(int count) {
        bytes -= count;
        if (!pieces.element().hasRemaining()) {
            pieces.removeFirst();
        }
    }

    void clear() {
        pieces.clear();
        bytes = 0;
    }
}

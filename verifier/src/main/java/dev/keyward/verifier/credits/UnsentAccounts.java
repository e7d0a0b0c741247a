package dev.keyward.verifier.credits;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The accounts of one segment that have charges to report, so that a report need not search the table. Every use holds
 * that segment's monitor.
 */
final class UnsentAccounts {
    private final int capacityBytes;
    private @Nullable ByteBuffer ids;

    UnsentAccounts(int capacityBytes) {
        this.capacityBytes = capacityBytes;
    }

    /** The account's id is the prefix and then the name. False if there is no room. */
    boolean add(byte[] prefix, byte[] source, int nameAt, int nameLength) {
        if (ids == null) {
            ids = ByteBuffer.allocate(capacityBytes);
        }
        if (ids.remaining() < Character.BYTES + prefix.length + nameLength) {
            return false;
        }
        ids.putChar((char) (prefix.length + nameLength)).put(prefix).put(source, nameAt, nameLength);
        return true;
    }

    void drain(Consumer<byte[]> action) {
        if (ids != null) {
            for (ids.flip(); ids.hasRemaining(); ) {
                byte[] id = new byte[ids.getChar()];
                ids.get(id);
                action.accept(id);
            }
            ids.clear();
        }
    }
}

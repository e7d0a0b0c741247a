package dev.keyward.verifier.table;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.security.SecureRandom;
import java.util.Arrays;

/** The bytes that name an entry of an {@link OffHeapTable}. One thread fills it again and again, and so allocates nothing. */
public final class TableKey {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    /** Callers choose owners' names and their own addresses, and must not be able to aim them at one bucket. */
    private static final long SEED = new SecureRandom().nextLong();

    private static final long ODD = 0x9E3779B97F4A7C15L;

    private byte[] bytes = new byte[128];
    private int length;
    private long hash;
    private boolean hashed;

    /** Starts anew, with these bytes. */
    public TableKey set(byte[] start) {
        length = 0;
        return add(start, 0, start.length);
    }

    public TableKey add(byte[] source, int from, int count) {
        int at = extend(count);
        System.arraycopy(source, from, bytes, at, count);
        return this;
    }

    public TableKey add(long word) {
        int at = extend(Long.BYTES);
        WORDS.set(bytes, at, word);
        return this;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, length);
    }

    int length() {
        return length;
    }

    /** The eight bytes from an offset, with zeros beyond the end. */
    long word(int offset) {
        return (long) WORDS.get(bytes, offset);
    }

    long hash() {
        if (!hashed) {
            long mixed = SEED + length;
            for (int at = 0; at < length; at += Long.BYTES) {
                mixed = mix(mixed ^ word(at));
            }
            hash = mixed;
            hashed = true;
        }
        return hash;
    }

    int hash(int variant) {
        return (int) mix(hash() + variant);
    }

    private int extend(int count) {
        int at = length;
        length += count;
        if (length + Long.BYTES > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * length);
        }
        WORDS.set(bytes, length, 0L);
        hashed = false;
        return at;
    }

    private static long mix(long value) {
        return Math.multiplyHigh(value, ODD) ^ (value * ODD);
    }
}

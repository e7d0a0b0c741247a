package dev.keyward.verifier.table;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.security.SecureRandom;
import java.util.Arrays;

/**
 * The bytes that name an entry of an {@link OffHeapTable}. One thread fills it again and again, and so allocates nothing.
 * They are kept as little-endian words, which is how they are hashed and compared: a processor stalls when it reads a word
 * that has just been written in pieces.
 */
public final class TableKey {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** Callers choose owners' names and their own addresses, and must not be able to aim them at one bucket. */
    private static final long SEED = new SecureRandom().nextLong();

    private static final long ODD = 0x9E3779B97F4A7C15L;

    private long[] words = new long[8];
    private int length;
    private long hash;
    private boolean hashed;

    /** Starts anew, with these bytes. */
    public TableKey set(byte[] start) {
        length = 0;
        words[0] = 0;
        hashed = false;
        return add(start, 0, start.length);
    }

    public TableKey add(byte[] source, int from, int count) {
        int at = from;
        for (; at + Long.BYTES <= from + count; at += Long.BYTES) {
            append((long) WORDS.get(source, at), Long.BYTES);
        }
        long rest = 0;
        for (int i = from + count - 1; i >= at; i--) {
            rest = (rest << 8) | (source[i] & 0xFF);
        }
        append(rest, from + count - at);
        return this;
    }

    public TableKey add(long word) {
        append(word, Long.BYTES);
        return this;
    }

    public byte[] toBytes() {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) (word(i) >>> (i % Long.BYTES * 8));
        }
        return bytes;
    }

    /** A hash that every process agrees on, and that nobody can aim at another's bytes. */
    public long fingerprint() {
        return SipHash.of(words, length);
    }

    /** Starts anew, with this word. */
    public TableKey set(long word) {
        words[0] = word;
        words[1] = 0;
        length = Long.BYTES;
        hashed = false;
        return this;
    }

    int length() {
        return length;
    }

    /** The word that holds a byte, with zeros beyond the end. */
    long word(int offset) {
        return words[offset >>> 3];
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

    private void append(long word, int bytes) {
        int index = length >>> 3;
        int shift = (length & 7) * 8;
        if (index + 1 == words.length) {
            words = Arrays.copyOf(words, 2 * words.length);
        }
        words[index] |= word << shift;
        words[index + 1] = shift == 0 ? 0 : word >>> (Long.SIZE - shift);
        length += bytes;
        hashed = false;
    }

    private static long mix(long value) {
        return Math.multiplyHigh(value, ODD) ^ (value * ODD);
    }
}

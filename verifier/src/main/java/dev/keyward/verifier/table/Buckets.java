package dev.keyward.verifier.table;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The first entry of each chain of a {@link Segment}. It grows by one bucket at a time, by linear hashing. */
final class Buckets {
    private static final int BLOCK_SHIFT = 11;
    private static final int PER_BLOCK = 1 << BLOCK_SHIFT;

    private ByteBuffer[] blocks = {};
    private int count;

    int count() {
        return count;
    }

    int of(int hash) {
        int half = Integer.highestOneBit(count);
        int bucket = hash & (2 * half - 1);
        return bucket < count ? bucket : bucket - half;
    }

    int first(int bucket) {
        return blocks[bucket >>> BLOCK_SHIFT].getInt((bucket & (PER_BLOCK - 1)) * Integer.BYTES);
    }

    void setFirst(int bucket, int entry) {
        blocks[bucket >>> BLOCK_SHIFT].putInt((bucket & (PER_BLOCK - 1)) * Integer.BYTES, entry);
    }

    /** Adds an empty bucket, and returns the one that some of its entries are still in. */
    int grow() {
        if (count == blocks.length * PER_BLOCK) {
            ByteBuffer block = TableMemory.allocate(PER_BLOCK * Integer.BYTES);
            blocks = Arrays.copyOf(blocks, blocks.length + 1);
            blocks[blocks.length - 1] = block;
        }
        setFirst(count, Segment.NONE);
        int split = count - Integer.highestOneBit(count);
        count++;
        return split;
    }

    /** Keeps its memory. */
    void clear() {
        count = 0;
    }
}

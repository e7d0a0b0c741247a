package dev.keyward.registry.readmodel;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * How the times of a partition's events run. They rise, but for the clocks of different registries.
 *
 * @param latestMillis the latest time so far
 * @param latenessMillis the furthest that any event lay behind one before it
 */
record PartitionTimes(long latestMillis, long latenessMillis) {
    static PartitionTimes decode(byte @Nullable [] stored) {
        if (stored == null) {
            return new PartitionTimes(0, 0);
        }
        ByteReader in = new ByteReader(stored);
        return new PartitionTimes(in.varint(), in.varint());
    }

    PartitionTimes after(long millis) {
        return new PartitionTimes(Math.max(latestMillis, millis), Math.max(latenessMillis, latestMillis - millis));
    }

    byte[] encode() {
        return new ByteWriter().varint(latestMillis).varint(latenessMillis).toBytes();
    }
}

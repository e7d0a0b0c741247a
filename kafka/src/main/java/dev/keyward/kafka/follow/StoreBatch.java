package dev.keyward.kafka.follow;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes that are kept apart until they are stored together. Reads see them, and then what lies beneath. */
public final class StoreBatch {
    private final Function<byte[], byte @Nullable []> beneath;
    private final Map<ByteBuffer, byte @Nullable []> writes = new LinkedHashMap<>();

    public StoreBatch(Function<byte[], byte @Nullable []> beneath) {
        this.beneath = beneath;
    }

    public byte @Nullable [] get(byte[] key) {
        ByteBuffer wrapped = ByteBuffer.wrap(key);
        return writes.containsKey(wrapped) ? writes.get(wrapped) : beneath.apply(key);
    }

    public void put(byte[] key, byte[] value) {
        writes.put(ByteBuffer.wrap(key), value);
    }

    public void delete(byte[] key) {
        writes.put(ByteBuffer.wrap(key), null);
    }

    /** Gives each key with its last value, which is null for a deletion. */
    @SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps one whole array.
    public void forEach(BiConsumer<byte[], byte @Nullable []> write) {
        writes.forEach((key, value) -> write.accept(key.array(), value));
    }

    /** As {@link #forEach}, in the store's order. RocksDB then finds each key's place from the last one's. */
    @SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps one whole array.
    void forEachByKey(BiConsumer<byte[], byte @Nullable []> write) {
        writes.entrySet().stream()
                .sorted((one, other) -> Arrays.compareUnsigned(
                        one.getKey().array(), other.getKey().array()))
                .forEachOrdered(entry -> write.accept(entry.getKey().array(), entry.getValue()));
    }
}

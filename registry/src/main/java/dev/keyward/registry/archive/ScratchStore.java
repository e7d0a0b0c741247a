package dev.keyward.registry.archive;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A store on disk that lasts for one command. Its users keep apart by the first byte of their keys. */
final class ScratchStore implements AutoCloseable {
    private static final long CACHE_BYTES = 32L << 20;
    private static final int MAX_PENDING_BYTES = 2 << 20;

    private final Path directory;
    private final LocalStore store;
    /** It may hold gigabytes, which Ctrl-C must not leave behind. */
    private final Thread onExit = new Thread(this::remove);

    private StoreBatch pending;
    private long pendingBytes;
    private boolean removed;

    ScratchStore(Path parent) throws IOException {
        directory = Files.createTempDirectory(parent, "keyward-scratch");
        store = LocalStore.openOrRebuild(directory, CACHE_BYTES);
        pending = new StoreBatch(store::get);
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    byte @Nullable [] get(byte[] key) {
        return pending.get(key);
    }

    /** A null value deletes. */
    void put(byte[] key, byte @Nullable [] value) {
        if (value == null) {
            pending.delete(key);
        } else {
            pending.put(key, value);
        }
        pendingBytes += key.length + (value == null ? 0 : value.length);
        if (pendingBytes > MAX_PENDING_BYTES) {
            flush();
        }
    }

    /** Visits the keys with this first byte, in order. */
    void forEach(int tag, BiConsumer<byte[], byte[]> visitor) {
        flush();
        byte[] prefix = {(byte) tag};
        store.scan(prefix, prefix, (key, value) -> {
            visitor.accept(key, value);
            return true;
        });
    }

    @Override
    public void close() {
        remove();
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException exiting) {
            // The hook finds nothing left to do.
        }
    }

    private void flush() {
        store.write(pending);
        pending = new StoreBatch(store::get);
        pendingBytes = 0;
    }

    private synchronized void remove() {
        if (!removed) {
            removed = true;
            store.close();
            LocalStore.delete(directory);
        }
    }
}

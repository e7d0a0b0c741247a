package dev.keyward.kafka.follow;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDB;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A RocksDB database whose content can be made again from a topic. Any thread may use it, also while another closes it.
 *
 * <p>A {@link Follower}'s store outlives its files. When they fail, and until new ones are complete, every read throws
 * a {@link RefusedException} with {@link ErrorCode#UNAVAILABLE}. Any other store throws {@link StoreException}.
 */
public final class LocalStore implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LocalStore.class);

    /** Hears of each failure, and gives what the caller is to get. */
    private final BiFunction<OpenDatabase, StoreException, RuntimeException> onFailure;

    private volatile @Nullable OpenDatabase shown;

    LocalStore(OpenDatabase database, BiFunction<OpenDatabase, StoreException, RuntimeException> onFailure) {
        this.shown = database;
        this.onFailure = onFailure;
    }

    /** Unpacks and loads RocksDB, if that has not been done. */
    public static synchronized void loadLibrary() {
        RocksDB.loadLibrary();
    }

    /** Opens the store, or an empty one in its place if it is damaged. Any other failure leaves its files alone. */
    public static LocalStore openOrRebuild(Path directory, long cacheBytes) {
        OpenDatabase database = openOrEmpty(
                directory,
                cacheBytes,
                damage -> LOG.warn("The store in {} is damaged, and is rebuilt: {}", directory, damage));
        return new LocalStore(database, (failed, failure) -> failure);
    }

    static OpenDatabase openOrEmpty(Path directory, long cacheBytes, Consumer<String> onDamage) {
        try {
            try {
                return OpenDatabase.open(directory, cacheBytes);
            } catch (StoreException e) {
                if (!StoreDamage.explains(e)) {
                    throw e;
                }
                onDamage.accept(StoreDamage.describe(e));
                delete(directory);
                return OpenDatabase.open(directory, cacheBytes);
            }
        } catch (StoreException e) {
            throw new UncheckedIOException(
                    "Cannot open the store in " + directory + ": " + StoreDamage.describe(e), new IOException(e));
        }
    }

    /** Removes a closed store, or any other folder, if it exists. */
    public static void delete(Path directory) {
        if (Files.notExists(directory, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        try (Stream<Path> tree = Files.walk(directory)) {
            for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot remove " + directory + ": " + e.getMessage(), e);
        }
    }

    public byte @Nullable [] get(byte[] key) {
        OpenDatabase database = database();
        try {
            return database.get(key);
        } catch (StoreException e) {
            throw onFailure.apply(database, e);
        }
    }

    /** For a caller that keeps the value itself, and has no use for its neighbours: they stay out of the cache. */
    public byte @Nullable [] getOnce(byte[] key) {
        OpenDatabase database = database();
        try {
            return database.getOnce(key);
        } catch (StoreException e) {
            throw onFailure.apply(database, e);
        }
    }

    /** Visits the keys that start with {@code prefix} upwards, from {@code first}, while the visitor returns true. */
    public void scan(byte[] prefix, byte[] first, BiPredicate<byte[], byte[]> visitor) {
        use(database -> database.scan(prefix, first, visitor));
    }

    /** Visits the keys that start with {@code prefix} downwards, from {@code last}, while the visitor returns true. */
    public void scanBackwards(byte[] prefix, byte[] last, BiPredicate<byte[], byte[]> visitor) {
        use(database -> database.scanBackwards(prefix, last, visitor));
    }

    public void write(StoreBatch batch) {
        use(database -> database.write(batch));
    }

    /** Throws what a read would, for a caller that keeps part of the store in memory. */
    public void requireReadable() {
        var unused = database();
    }

    /** Writes what is in memory to disk, and closes. */
    @Override
    public void close() {
        OpenDatabase database = shown;
        if (database != null) {
            database.close();
        }
    }

    boolean isReadable() {
        return shown != null;
    }

    /** Has reads go to a database that is complete, or refuses them if there is none. */
    void show(@Nullable OpenDatabase database) {
        shown = database;
    }

    static RefusedException unavailable() {
        return Refusal.of(
                        ErrorCode.UNAVAILABLE,
                        "A local store of this node failed, and is being restored from Kafka. Retry, or ask another node.")
                .retryAfter(1)
                .exception();
    }

    private OpenDatabase database() {
        OpenDatabase database = shown;
        if (database == null) {
            throw unavailable();
        }
        return database;
    }

    private void use(Consumer<OpenDatabase> action) {
        OpenDatabase database = database();
        try {
            action.accept(database);
        } catch (StoreException e) {
            throw onFailure.apply(database, e);
        }
    }
}

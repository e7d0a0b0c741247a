package dev.keyward.kafka.follow;

import static java.util.Objects.requireNonNull;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Folds a topic into a {@link LocalStore}. The disk is disposable: data and offsets are written in one batch, tied to
 * the topic's id, and the store is rebuilt when it is missing, damaged, in another layout or from another cluster.
 *
 * <p>It heals while it runs. Damaged files are hidden from readers at once, and replaced. After any other failure, such
 * as a full disk, the files are kept and go on answering, ever staler, until they can be written again; they are then
 * reopened. Either way readers see the store again only once it has all that the topic held by then.
 */
public final class Follower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
    private static final Duration WATCH_EVERY = Duration.ofMillis(250);
    private static final int TRIAL_BYTES = 64 * 1024;
    private static final long ROOM_TO_REOPEN_BYTES = 16L << 20;

    /** Holds the topic's id, the layout and the offsets. No fold writes a key that starts with a zero. */
    private static final byte[] PROGRESS_KEY = {0};

    /** What records do to the store. A fold that throws ends the following, with nothing of its batch written. */
    public interface Fold {
        void apply(ConsumerRecord<byte[], byte[]> record, StoreBatch batch);

        /** Called once a batch is in the store, and before anyone is told that it was reached. */
        default void applied(Offsets reached) {}

        /**
         * Called once the store refuses readers, and before earlier records are applied again. A batch whose write
         * failed may be in the files all the same; {@link #applied} is called before readers see them.
         */
        default void withdrawn() {}
    }

    /** One opening of the files, from {@code from}. It lacks nothing that was ever shown once it has reached {@code end}. */
    private record Opening(OpenDatabase database, Offsets from, Offsets end) {}

    private final Cluster cluster;
    private final Topic topic;
    private final Path directory;
    private final long cacheBytes;
    private final String identity;
    private final StoreHealth health;
    private final LocalStore store;
    private final ResourceStack watching = new ResourceStack();
    private volatile Opening opening;
    private volatile @Nullable TopicTail tail;
    private volatile @Nullable StoreException fault;
    private volatile boolean ended;
    private boolean withdrawn;
    private boolean discarded;

    /**
     * Opens the store. The caller must hold a {@link DirectoryLock} over it.
     *
     * @param layout changes whenever the fold's keys or values do
     */
    public Follower(Cluster cluster, Topic topic, Path directory, int layout, long cacheBytes, StoreHealth health) {
        this.cluster = cluster;
        this.topic = topic;
        this.directory = directory;
        this.cacheBytes = cacheBytes;
        this.identity = cluster.id(topic) + "/" + layout;
        this.health = health;
        this.opening = open();
        this.store = new LocalStore(opening.database(), (database, failure) -> {
            note(database, failure);
            return LocalStore.unavailable();
        });
    }

    /** Starts following. {@code onFailure} is told, once, of what no rebuild can mend. */
    public void start(Fold fold, Consumer<Throwable> onFailure) {
        tail = newTail(opening, fold, onFailure);
        tail.start();
        watching.repeat("keyward-" + health.name() + "-watch", WATCH_EVERY, () -> watch(fold, onFailure));
    }

    public LocalStore store() {
        return store;
    }

    public StoreHealth health() {
        return health;
    }

    /** False from a failure of its files until they are restored. */
    public boolean isReadable() {
        return store.isReadable();
    }

    /** Whether it is readable, and can store new records too. */
    public boolean isFollowing() {
        return fault == null && isReadable();
    }

    /** The offsets below which everything is in the store. They go back when it is rebuilt. */
    public Offsets position() {
        TopicTail reading = tail;
        return reading == null ? opening.from() : reading.position();
    }

    /** Waits until all below {@code target} is in the store, and says whether it was in time. */
    public boolean awaitPosition(Offsets target, Duration timeout) throws InterruptedException {
        return requireNonNull(tail).awaitPosition(target, timeout);
    }

    @Override
    public void close() {
        watching.close();
        stop();
    }

    private Opening open() {
        Offsets start = cluster.await(cluster.offsets(topic, partition -> OffsetSpec.earliest()));
        Offsets end = cluster.await(cluster.highWatermarks(topic));
        OpenDatabase database = LocalStore.openOrEmpty(directory, cacheBytes, health::damaged);
        Offsets stored;
        try {
            byte[] progress = database.get(PROGRESS_KEY);
            stored = progress == null ? start : readProgress(progress);
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
        if (stored != null && end.reaches(stored) && stored.reaches(start)) {
            return new Opening(database, stored, end);
        }
        LOG.warn(
                "The store in {} is from another release or cluster, and is rebuilt from topic {}.",
                directory,
                cluster.name(topic));
        database.close();
        LocalStore.delete(directory);
        return new Opening(LocalStore.openOrEmpty(directory, cacheBytes, health::damaged), start, end);
    }

    private TopicTail newTail(Opening into, Fold fold, Consumer<Throwable> onFailure) {
        return new TopicTail(
                cluster, topic, into.from(), (records, reached) -> write(into, fold, records, reached), e -> {
                    if (e instanceof StoreException failure) {
                        note(into.database(), failure);
                    } else {
                        ended = true;
                        onFailure.accept(e);
                    }
                });
    }

    private void stop() {
        TopicTail reading = tail;
        if (reading != null) {
            reading.close();
        }
        opening.database().close();
    }

    /** A slow reader may report on files that have been replaced since. */
    private synchronized void note(OpenDatabase database, StoreException failure) {
        if (!database.equals(opening.database())) {
            return;
        }
        boolean damage = StoreDamage.explains(failure);
        if (damage) {
            store.show(null);
        }
        if (damage || fault == null) {
            fault = failure;
        }
    }

    private void watch(Fold fold, Consumer<Throwable> onFailure) {
        StoreException failure = fault;
        health.observe(failure == null && !ended && isReadable() && position().reaches(opening.end()));
        if (failure == null || ended || !health.isRetryDue()) {
            return;
        }
        boolean damage = StoreDamage.explains(failure);
        if (!withdrawn) {
            if (!damage && isReadable() && !canWrite()) {
                health.interrupted(StoreDamage.describe(failure));
                return;
            }
            health.failed(StoreDamage.describe(failure));
            withdraw(fold);
        }
        try {
            if (damage && !discarded) {
                LocalStore.delete(directory);
                health.damaged(StoreDamage.describe(failure));
                discarded = true;
            }
            resume(open(), fold, onFailure);
        } catch (ClusterException e) {
            health.interrupted(String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            health.failed(StoreDamage.describe(e));
        }
    }

    private void withdraw(Fold fold) {
        // First, so that no batch that is under way shows the store again.
        requireNonNull(tail).close();
        store.show(null);
        fold.withdrawn();
        opening.database().close();
        withdrawn = true;
    }

    private void resume(Opening next, Fold fold, Consumer<Throwable> onFailure) {
        synchronized (this) {
            opening = next;
        }
        TopicTail reading;
        try {
            reading = newTail(next, fold, onFailure);
        } catch (RuntimeException e) {
            next.database().close();
            throw e;
        }
        tail = reading;
        fault = null;
        withdrawn = false;
        discarded = false;
        reached(next, fold, next.from());
        reading.start();
    }

    /** Files that answer are not closed before they are likely to open again. */
    private boolean canWrite() {
        Path trial = directory.resolveSibling(directory.getFileName() + ".trial");
        try {
            try {
                Files.write(trial, new byte[TRIAL_BYTES]);
            } finally {
                Files.deleteIfExists(trial);
            }
            return directory.toFile().getUsableSpace() >= ROOM_TO_REOPEN_BYTES;
        } catch (IOException e) {
            return false;
        }
    }

    private void write(Opening into, Fold fold, Iterable<ConsumerRecord<byte[], byte[]>> records, Offsets reached) {
        StoreBatch batch = new StoreBatch(into.database()::get);
        for (ConsumerRecord<byte[], byte[]> record : records) {
            try {
                fold.apply(record, batch);
            } catch (UnreadableRecordException e) {
                throw new UnreadableRecordException("Cannot read offset " + record.offset() + " of " + record.topic()
                        + ", partition " + record.partition() + ": " + e.getMessage());
            }
        }
        batch.put(
                PROGRESS_KEY,
                new ByteWriter()
                        .text(identity)
                        .list(reached.byPartition(), ByteWriter::varint)
                        .toBytes());
        into.database().write(batch);
        reached(into, fold, reached);
    }

    private void reached(Opening into, Fold fold, Offsets reached) {
        fold.applied(reached);
        if (!isReadable() && reached.reaches(into.end())) {
            synchronized (this) {
                if (fault == null) {
                    store.show(into.database());
                }
            }
        }
    }

    private @Nullable Offsets readProgress(byte[] progress) {
        ByteReader reader = new ByteReader(progress);
        if (!reader.text().equals(identity)) {
            return null;
        }
        List<Long> offsets = reader.list(ByteReader::varint);
        return offsets.size() == cluster.partitions(topic) ? new Offsets(offsets) : null;
    }
}

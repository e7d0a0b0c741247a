package dev.keyward.kafka.follow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.FileDamage;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.kafka.testing.TransactionalWriter;
import dev.keyward.schemas.errors.RefusedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each record stands for many entries of the store, so that its files have many blocks. */
class HealingFollowerTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final int ENTRIES = 200;

    private final ResourceStack resources = new ResourceStack();
    private final Cluster cluster = resources.add(Cluster.connect(TestBroker.newInstallation(), Set.of(Topic.STATE)));
    private final TransactionalWriter writer = resources.add(new TransactionalWriter(cluster, Topic.STATE));
    private final List<String> folded = new CopyOnWriteArrayList<>();
    private final List<Throwable> halts = new CopyOnWriteArrayList<>();
    private final Semaphore mayFold = new Semaphore(1);
    private Path directory;

    @BeforeEach
    void storeOnDisk(@TempDir Path scratch) throws Exception {
        directory = scratch.resolve("store");
        commit("a");
        caughtUp(follow()).close();
        folded.clear();
    }

    @AfterEach
    void close() {
        mayFold.release();
        resources.close();
        assertThat(halts).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"FLIPPED_BLOCKS", "TRUNCATED_TABLES"})
    void damageThatAReadFindsIsRefusedUntilTheStoreIsWholeAgain(FileDamage harm) throws Exception {
        Follower follower = caughtUp(follow());
        mayFold.acquire();
        harm.doTo(directory);

        assertThatThrownBy(() -> follower.store().get(entry("a", 50))).isInstanceOf(RefusedException.class);
        await().atMost(PATIENCE).until(mayFold::hasQueuedThreads);
        // The new files are open, and empty.
        assertThatThrownBy(() -> follower.store().get(entry("a", 50))).isInstanceOf(RefusedException.class);
        assertThat(follower.health().isWorking()).isFalse();

        mayFold.release();
        await().atMost(PATIENCE).until(follower.health()::isWorking);
        assertThat(follower.store().get(entry("a", 50))).isNotNull();
        assertThat(follower.health().rebuilds()).isEqualTo(1);
    }

    @Test
    void damageThatOnlyACompactionFindsIsHealed() throws Exception {
        // Each close writes a file, and the fourth starts a compaction.
        for (String key : List.of("b", "c")) {
            commit(key);
            caughtUp(follow()).close();
        }
        Follower follower = caughtUp(follow());
        FileDamage.FLIPPED_BLOCKS.doTo(directory);

        commit("large");

        writeUntil(() -> follower.health().rebuilds() == 1);
        await().atMost(PATIENCE).until(follower.health()::isWorking);
        assertThat(follower.store().get(entry("a", 50))).isNotNull();
    }

    @Test
    void aFolderThatIsRemovedUnderItIsMadeAgain() throws Exception {
        Follower follower = caughtUp(follow());
        LocalStore.delete(directory);

        commit("large");

        writeUntil(() -> follower.health().rebuilds() == 1);
        await().atMost(PATIENCE).until(follower.health()::isWorking);
        assertThat(follower.store().get(entry("a", 50))).isNotNull();
    }

    @Test
    void onAFullDiskItKeepsItsFilesAndAnswersAndGoesOnOnceThereIsRoom() throws Exception {
        Path full = Path.of("/dev/full");
        assumeTrue(Files.exists(full), "This system has no device that is always full");
        Follower follower = caughtUp(follow());
        await().atMost(PATIENCE).until(follower.health()::isWorking);
        List<Path> blocked = new CopyOnWriteArrayList<>();
        for (int number = 1; number < 200; number++) {
            Path table = directory.resolve(String.format(Locale.ROOT, "%06d.sst", number));
            if (!Files.exists(table)) {
                blocked.add(Files.createSymbolicLink(table, full));
            }
        }
        // A folder that is not empty fails its trial write each time.
        Path trial = directory.resolveSibling("store.trial");
        Files.createDirectories(trial.resolve("in-the-way"));

        commit("large");
        writeUntil(() -> !follower.health().isWorking());

        assertThat(follower.isFollowing()).isFalse();
        assertThat(follower.store().get(entry("a", 50))).isNotNull();
        assertThat(follower.health().failure()).isEmpty();

        for (Path link : blocked) {
            if (Files.isSymbolicLink(link)) {
                Files.deleteIfExists(link);
            }
        }
        LocalStore.delete(trial);
        await().atMost(PATIENCE).until(follower.health()::isWorking);
        assertThat(follower.store().get(entry("large", 50))).isNotNull();
        assertThat(folded).doesNotContain("a");
        assertThat(follower.health().rebuilds()).isZero();
    }

    @Test
    void aFailureToOpenThatIsNoDamageKeepsTheFiles() throws Exception {
        try (LocalStore holder = LocalStore.openOrRebuild(directory, 1 << 20)) {
            assertThatThrownBy(this::follow).hasMessageContainingAll("Cannot open the store", "lock");
            assertThat(holder.get(entry("a", 50))).isNotNull();
        }

        assertThat(caughtUp(follow()).store().get(entry("a", 50))).isNotNull();
        assertThat(folded).isEmpty();
    }

    /** RocksDB tells of a failure in the background at the next write. */
    private void writeUntil(BooleanSupplier condition) {
        await().atMost(PATIENCE).pollInSameThread().until(() -> {
            commit("more");
            return condition.getAsBoolean();
        });
    }

    private void commit(String key) {
        writer.write(0, key.getBytes(UTF_8), new byte[1]).commit();
    }

    private Follower follow() {
        Follower follower =
                resources.add(new Follower(cluster, Topic.STATE, directory, 1, 1 << 20, new StoreHealth("test")));
        follower.start(this::fold, halts::add);
        return follower;
    }

    private Follower caughtUp(Follower follower) throws Exception {
        assertThat(follower.awaitPosition(cluster.highWatermarks(Topic.STATE).get(), PATIENCE))
                .isTrue();
        return follower;
    }

    /** The record "large" fills the write buffer. */
    private void fold(ConsumerRecord<byte[], byte[]> record, StoreBatch batch) {
        mayFold.acquireUninterruptibly();
        mayFold.release();
        String key = new String(record.key(), UTF_8);
        folded.add(key);
        Random random = new Random(1);
        for (int number = 0; number < ENTRIES; number++) {
            byte[] value = new byte[key.equals("large") ? 200_000 : 200];
            random.nextBytes(value);
            batch.put(entry(key, number), value);
        }
    }

    private static byte[] entry(String key, int number) {
        return String.format(Locale.ROOT, "%03d/%s", number, key).getBytes(UTF_8);
    }
}

package dev.keyward.kafka.follow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.kafka.testing.TransactionalWriter;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FollowerTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final ResourceStack resources = new ResourceStack();
    private final Cluster cluster = resources.add(Cluster.connect(TestBroker.newInstallation(), Set.of(Topic.STATE)));
    private final TransactionalWriter writer = resources.add(new TransactionalWriter(cluster, Topic.STATE));
    private final List<String> folded = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Throwable> failure = new CompletableFuture<>();

    @TempDir
    Path directory;

    @AfterEach
    void close() {
        resources.close();
    }

    @Test
    void itsPositionPassesACommitMarkerThatArrivesAlone() throws Exception {
        Follower follower = follow(cluster, 1);
        write("a").abort();
        write("b").commit();
        await().until(() -> folded.contains("b"));
        // An aborted transaction moves the position and gives a poll no record at all.
        write("c").abort();

        assertThat(follower.awaitPosition(new Offsets(List.of(6L, 0L)), PATIENCE))
                .isTrue();
        assertThat(folded).containsExactly("b");
    }

    @Test
    void anOpenTransactionDoesNotLookCaughtUp() throws Exception {
        Follower follower = follow(cluster, 1);
        write("a");
        Offsets end = cluster.highWatermarks(Topic.STATE).get();

        assertThat(follower.awaitPosition(end, Duration.ofMillis(300))).isFalse();

        writer.commit();
        assertThat(follower.awaitPosition(end, PATIENCE)).isTrue();
        assertThat(follower.store().get(bytes("a"))).isNotNull();
    }

    @Test
    void aRestartGoesOnWhereItStopped() throws Exception {
        storeOneRecord();
        write("b").commit();

        Follower follower = caughtUp(cluster, 1);

        assertThat(folded).containsExactly("b");
        assertThat(follower.store().get(bytes("a"))).isNotNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {".sst", "CURRENT", "MANIFEST"})
    void aDamagedStoreIsRebuilt(String file) throws Exception {
        storeOneRecord();
        for (Path path : files(file)) {
            byte[] content = Files.readAllBytes(path);
            content[content.length > 20 ? 20 : 0] ^= 0x55;
            Files.write(path, content);
        }

        assertRebuilt(caughtUp(cluster, 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {".sst", "CURRENT", ""})
    void aStoreWithFilesMissingIsRebuilt(String file) throws Exception {
        storeOneRecord();
        for (Path path : files(file)) {
            Files.delete(path);
        }

        assertRebuilt(caughtUp(cluster, 1));
    }

    @Test
    void aStoreInAnotherLayoutIsRebuilt() throws Exception {
        storeOneRecord();

        assertRebuilt(caughtUp(cluster, 2));
    }

    @Test
    void aStoreOfAnotherTopicKeepsNothing() throws Exception {
        storeOneRecord();
        Cluster other = resources.add(Cluster.connect(TestBroker.newInstallation(), Set.of(Topic.STATE)));
        // Longer than the first topic, so that the offsets alone would not give the store away.
        resources
                .add(new TransactionalWriter(other, Topic.STATE))
                .write(0, bytes("x"), bytes("x"))
                .write(0, bytes("y"), bytes("y"))
                .write(0, bytes("z"), bytes("z"))
                .commit();

        Follower follower = caughtUp(other, 1);

        assertThat(folded).containsExactly("x", "y", "z");
        assertThat(follower.store().get(bytes("a"))).isNull();
    }

    @Test
    void anUnreadableRecordEndsTheFollowingAndIsNamed() throws Exception {
        Follower follower = follow(cluster, 1);
        write("unreadable");
        write("later").commit();

        assertThat(failure.get(30, TimeUnit.SECONDS)).hasMessageContaining("offset 0 of " + cluster.name(Topic.STATE));
        assertThat(follower.awaitPosition(new Offsets(List.of(1L, 0L)), PATIENCE))
                .isFalse();
        assertThat(follower.store().get(bytes("later"))).isNull();
    }

    private void storeOneRecord() throws Exception {
        write("a").commit();
        caughtUp(cluster, 1).close();
        folded.clear();
    }

    private void assertRebuilt(Follower follower) {
        assertThat(folded).containsExactly("a");
        assertThat(follower.store().get(bytes("a"))).isEqualTo(bytes("a"));
    }

    private List<Path> files(String partOfName) throws IOException {
        try (Stream<Path> all = Files.list(directory)) {
            List<Path> found = all.filter(path -> path.getFileName().toString().contains(partOfName))
                    .toList();
            assertThat(found).isNotEmpty();
            return found;
        }
    }

    private TransactionalWriter write(String key) {
        return writer.write(0, bytes(key), bytes(key));
    }

    private Follower caughtUp(Cluster source, int layout) throws Exception {
        Follower follower = follow(source, layout);
        assertThat(follower.awaitPosition(source.highWatermarks(Topic.STATE).get(), PATIENCE))
                .isTrue();
        return follower;
    }

    private Follower follow(Cluster source, int layout) {
        Follower follower =
                resources.add(new Follower(source, Topic.STATE, directory, layout, 1 << 20, new StoreHealth("test")));
        follower.start(this::fold, failure::complete);
        return follower;
    }

    private void fold(ConsumerRecord<byte[], byte[]> record, StoreBatch batch) {
        String key = new String(record.key(), UTF_8);
        if (key.equals("unreadable")) {
            throw new UnreadableRecordException("it is from a later release");
        }
        folded.add(key);
        batch.put(record.key(), record.value());
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }
}

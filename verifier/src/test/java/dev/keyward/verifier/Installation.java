package dev.keyward.verifier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.kafka.testing.TransactionalWriter;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.fleet.Fleet;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Topics of its own on the shared broker, with the test in the registry's place. */
final class Installation implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private final ResourceStack resources = new ResourceStack();
    final Cluster cluster = resources.add(Cluster.connect(TestBroker.newInstallation(), Verifier.TOPICS));
    final TransactionalWriter state = resources.add(new TransactionalWriter(cluster, Topic.STATE));
    final Fleet fleet = resources.add(Fleet.watch(cluster, PATIENCE, failure -> {}));
    final Path directory = TestBroker.scratchDirectory();

    Installation() {
        write(new StateRecord.OfSpace(Space.builtIn().get(0))).commit();
    }

    static StateRecord key(String secret, boolean revoked, RateLimit... limits) {
        return new StateRecord.OfSecret(
                Space.DEFAULT,
                Secret.of(secret).digest(),
                new KeyId("key_" + secret),
                "ada",
                0,
                revoked,
                true,
                false,
                null,
                null,
                "CI",
                List.of(),
                List.of(limits),
                null,
                "{}");
    }

    static CheckCode check(Verifier verifier, String secret) {
        return verifier.check(CheckRequest.ofKey(Space.DEFAULT, secret)).code();
    }

    TransactionalWriter write(StateRecord record) {
        int partition = record.chain().partition(cluster.partitions(Topic.STATE));
        return state.write(partition, StateCodec.key(record), StateCodec.value(record));
    }

    Propagation commit(StateRecord record) throws InterruptedException {
        write(record).commit();
        return fleet.confirm(cluster.highWatermarks(Topic.STATE));
    }

    Verifier starting(String id, String folder, Duration bound) {
        return resources.add(
                Verifier.start(cluster, new VerifierSettings(id, "local", directory.resolve(folder), bound, 8 << 20)));
    }

    Verifier ready(String id, String folder) {
        return awaitReady(starting(id, folder, Duration.ofMinutes(15)));
    }

    static Verifier awaitReady(Verifier verifier) {
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(10)).until(verifier::isReady);
        return verifier;
    }

    /** Stands in for a run that announced itself once and then crashed. */
    void announceOnce(String id, String run, Long boundMillis) {
        Announcement announcement =
                new Announcement(id, run, "eu", true, boundMillis, cluster.id(Topic.STATE), List.of(0L, 0L));
        appendToFleet(run, Announcement.CODEC.encode(announcement));
    }

    void appendToFleet(String run, byte[] value) {
        try (Producer<byte[], byte[]> producer = cluster.producer("test", PATIENCE, PATIENCE)) {
            RecordSender.send(producer, new ProducerRecord<>(cluster.name(Topic.FLEET), run.getBytes(UTF_8), value))
                    .join();
        }
    }

    List<String> listedRuns() throws InterruptedException {
        return fleet.list().members().stream()
                .map(standing -> standing.member().announcement().run())
                .toList();
    }

    /** The values of all that a topic holds now. */
    List<byte[]> read(Topic topic) throws InterruptedException {
        List<byte[]> values = new CopyOnWriteArrayList<>();
        TopicTail.Reader reader = (records, reached) -> records.forEach(record -> values.add(record.value()));
        try (TopicTail tail =
                new TopicTail(cluster, topic, Offsets.zero(cluster.partitions(topic)), reader, failure -> {})) {
            tail.start();
            assertThat(tail.awaitPosition(cluster.await(cluster.highWatermarks(topic)), PATIENCE))
                    .isTrue();
        }
        return values;
    }

    @Override
    public void close() {
        resources.close();
    }
}

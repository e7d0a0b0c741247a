package dev.keyward.bench.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.verifier.fleet.Clocks;
import dev.keyward.verifier.fleet.Fleet;
import dev.keyward.verifier.fleet.KafkaMembership;
import dev.keyward.verifier.fleet.Membership;
import dev.keyward.verifier.fleet.PastRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A broker that has lost its controllers goes on answering for partitions that others now lead. */
@Tag("long")
class DeposedLeaderIT {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @Test
    void watermarksAndReadersMoveToTheNewLeader() throws Exception {
        try (Workspace lab = Workspace.open("deposed-leader", Workspace.FRUGAL_JVM)) {
            Brokers brokers = Brokers.start(lab, 3, Map.of());
            KafkaSettings settings = KafkaSettings.of(brokers.bootstrapServers());
            Cluster reader = lab.own(Cluster.connect(settings, Set.of(Topic.STATE)));
            Offsets start = Offsets.zero(reader.partitions(Topic.STATE));
            TopicTail tail =
                    lab.own(new TopicTail(reader, Topic.STATE, start, (records, reached) -> {}, failure -> {}));
            tail.start();
            await().atMost(PATIENCE)
                    .ignoreExceptions()
                    .until(() -> reader.highWatermarks(Topic.STATE).join().equals(start));
            String topic = reader.name(Topic.STATE);
            int deposed = leader(settings, topic) - 1;

            brokers.quorumLink(deposed).cut();
            KafkaSettings others = KafkaSettings.of(brokers.bootstrapServers().split(",", -1)[(deposed + 1) % 3]);
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(leader(others, topic)).isNotEqualTo(deposed + 1));
            Cluster writer = lab.own(Cluster.connect(others, Set.of(Topic.STATE)));
            Producer<byte[], byte[]> producer = lab.own(writer.producer("test", PATIENCE, PATIENCE));
            producer.send(new ProducerRecord<>(topic, 0, new byte[1], new byte[1]))
                    .get();

            Offsets written = start.with(0, 1);
            await().atMost(PATIENCE)
                    .ignoreExceptions()
                    .until(() -> reader.highWatermarks(Topic.STATE).join().equals(written));
            for (int question = 0; question < 50; question++) {
                assertThat(reader.highWatermarks(Topic.STATE)
                                .exceptionally(refused -> written)
                                .join())
                        .isEqualTo(written);
            }
            assertThat(tail.awaitPosition(written, PATIENCE)).isTrue();
        }
    }

    /**
     * A client picks the broker that it asks, so here a verifier's questions for watermarks have a way of their own,
     * which leads to the deposed broker alone. That way does not always give watermarks: on a busy machine the test has
     * timed out waiting for release 0.1's protocol to be misled. So it runs only on request.
     */
    @Test
    @EnabledIfSystemProperty(named = "misled", matches = "true", disabledReason = "Needs an idle machine, and -Dmisled")
    void aVerifierThatIsGivenOldWatermarksDoesNotJoinWithoutAConfirmedWrite() throws Exception {
        try (Workspace lab = Workspace.open("deposed-leader", Workspace.FRUGAL_JVM)) {
            Brokers brokers = Brokers.start(lab, 3, Map.of("misled", Duration.ZERO));
            Set<Topic> topics = Set.of(Topic.STATE, Topic.FLEET);
            KafkaSettings all = new KafkaSettings(brokers.bootstrapServers(), Map.of(), "one.", 1, null);
            String topic = lab.own(Cluster.connect(all, topics)).name(Topic.STATE);
            brokers.awaitHealthy();
            int deposed = leader(all, topic) - 1;
            List<FaultyProxy> ways = brokers.link("misled").proxies();
            Cluster misled = lab.own(
                    Cluster.connect(through(Brokers.address(ways.get(deposed).port()), all), topics));
            KafkaSettings others = through(brokers.bootstrapServers().split(",", -1)[(deposed + 1) % 3], all);

            ways.get((deposed + 1) % 3).cut();
            ways.get((deposed + 2) % 3).cut();
            brokers.quorumLink(deposed).cut();
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(leader(others, topic)).isNotEqualTo(deposed + 1));
            Cluster cluster = lab.own(Cluster.connect(others, topics));
            Producer<byte[], byte[]> producer = lab.own(cluster.producer("test", PATIENCE, PATIENCE));
            long offset = RecordSender.append(producer, new ProducerRecord<>(topic, 0, new byte[1], new byte[1]))
                    .get();
            Offsets written = new Offsets(List.of(offset + 1));
            Fleet fleet = lab.own(Fleet.watch(cluster, PATIENCE, failure -> {}));
            assertThat(fleet.confirm(CompletableFuture.completedFuture(written)).confirmed())
                    .isTrue();

            Membership byWatermarks = joinWithAnEmptyReplica(lab, cluster, misled, false);
            Membership byRequirements = joinWithAnEmptyReplica(lab, cluster, misled, true);

            await("the protocol of release 0.1 to answer without the write")
                    .atMost(PATIENCE)
                    .until(() -> byWatermarks.isFresh(System.currentTimeMillis()));
            await().atMost(PATIENCE).until(() -> byRequirements.whyNotFresh().contains("Kafka does not show"));
            assertThat(byRequirements.isFresh(System.currentTimeMillis())).isFalse();
            byRequirements.applied(written);
            await().atMost(PATIENCE).until(() -> byRequirements.isFresh(System.currentTimeMillis()));
        }
    }

    private static Membership joinWithAnEmptyReplica(
            Workspace lab, Cluster cluster, Cluster misled, boolean readsRequirements) throws IOException {
        Path folder = Files.createDirectory(lab.scratch("verifier-" + readsRequirements));
        PastRuns runs = PastRuns.begin(folder, lab.own(DirectoryLock.acquire(folder)));
        KafkaMembership real = lab.own(new KafkaMembership(cluster, runs, failure -> {}));
        Membership.Link link = new Membership.Link() {
            @Override
            public CompletableFuture<Long> announce(Announcement announcement) {
                return real.announce(announcement);
            }

            @Override
            public CompletableFuture<Offsets> highWatermarks() {
                return misled.highWatermarks(Topic.STATE);
            }

            @Override
            public CompletableFuture<Offsets> requiredBelow(long offset) {
                return readsRequirements
                        ? real.requiredBelow(offset)
                        : CompletableFuture.completedFuture(Offsets.zero(1));
            }
        };
        Membership membership = new Membership(
                new Membership.Identity(runs.current(), runs.current(), "local", PATIENCE, cluster.id(Topic.STATE)),
                Offsets.zero(1),
                link,
                Clocks.SYSTEM);
        lab.own(new ResourceStack()).repeat("membership", Membership.TICK, () -> membership.tick(true));
        return membership;
    }

    private static KafkaSettings through(String servers, KafkaSettings settings) {
        return new KafkaSettings(servers, Map.of(), settings.topicPrefix(), settings.partitions(), null);
    }

    private static int leader(KafkaSettings settings, String topic) throws Exception {
        try (Admin admin = Cluster.openAdmin(settings)) {
            return admin.describeTopics(List.of(topic))
                    .allTopicNames()
                    .get()
                    .get(topic)
                    .partitions()
                    .get(0)
                    .leader()
                    .id();
        }
    }
}

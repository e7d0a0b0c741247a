package dev.keyward.bench.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.TopicTail;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** A broker that has lost its controllers goes on answering for partitions that others now lead. */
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

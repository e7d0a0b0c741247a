package dev.keyward.kafka.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.kafka.testing.FreePorts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A crash meets the fault only by a race. A second broker, which takes its partition away, meets it every time. */
class TransactionMarkerPatchTest {
    private static final String CLUSTER = "a2V5d2FyZC10ZXN0cy0wMw";
    private static final String WRITER = "writer";
    private static final TopicPartition AWAY = new TopicPartition("away", 0);
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @TempDir
    Path folder;

    private final int firstPort = FreePorts.pair();
    private final int secondPort = FreePorts.pair();

    @Test
    void aCommitReachesAPartitionThatHadNoLeader() throws Exception {
        try (EmbeddedBroker first = EmbeddedBroker.start(folder.resolve("first"), firstPort, CLUSTER, Map.of());
                Admin admin = Admin.create(Map.of("bootstrap.servers", first.bootstrapServers()));
                var producer = new KafkaProducer<>(
                        Map.of("bootstrap.servers", first.bootstrapServers(), "transactional.id", WRITER),
                        new StringSerializer(),
                        new StringSerializer())) {
            // While the first broker is alone, so that it is the coordinator.
            producer.initTransactions();
            try (EmbeddedBroker unused = startSecond()) {
                admin.createTopics(List.of(new NewTopic(AWAY.topic(), Map.of(0, List.of(2)))))
                        .all()
                        .get();
                producer.beginTransaction();
                producer.send(new ProducerRecord<>(AWAY.topic(), "revoked")).get();
            }
            await().atMost(PATIENCE).until(() -> hasNoLeader(admin));

            producer.commitTransaction();

            assertThat(admin.describeTransactions(List.of(WRITER))
                            .description(WRITER)
                            .get()
                            .state())
                    .isEqualTo(TransactionState.PREPARE_COMMIT);
            try (EmbeddedBroker second = startSecond()) {
                assertThat(firstCommittedValue(second)).isEqualTo("revoked");
            }
        }
    }

    private EmbeddedBroker startSecond() {
        return EmbeddedBroker.start(
                folder.resolve("second"),
                secondPort,
                CLUSTER,
                Map.of(
                        "process.roles",
                        "broker",
                        "node.id",
                        "2",
                        "listeners",
                        "PLAINTEXT://127.0.0.1:" + secondPort,
                        "controller.quorum.voters",
                        "1@127.0.0.1:" + (firstPort + 1)));
    }

    private static boolean hasNoLeader(Admin admin) throws Exception {
        var topics = admin.describeTopics(List.of(AWAY.topic())).allTopicNames().get();
        return topics.get(AWAY.topic()).partitions().get(0).leader() == null;
    }

    private static String firstCommittedValue(EmbeddedBroker broker) {
        try (var consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", broker.bootstrapServers(), "isolation.level", "read_committed"),
                new StringDeserializer(),
                new StringDeserializer())) {
            consumer.assign(List.of(AWAY));
            consumer.seek(AWAY, 0);
            List<ConsumerRecord<String, String>> records = await().pollInSameThread()
                    .atMost(PATIENCE)
                    .until(() -> consumer.poll(Duration.ofMillis(100)).records(AWAY), read -> !read.isEmpty());
            return records.get(0).value();
        }
    }
}

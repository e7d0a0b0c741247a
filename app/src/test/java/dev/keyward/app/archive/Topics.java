package dev.keyward.app.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.Run;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TopicRecords;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.cluster.UnfinishedWorkMarker;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.commands.Receipt;
import dev.keyward.schemas.state.StateCodec;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** One installation on the tests' broker: the commands that work on it, and its topics as an administrator sees them. */
record Topics(KafkaSettings kafka) {
    /** A backup as the first release wrote it. Its bytes must never change. */
    static final Path SAMPLE = Path.of("src/test/resources/formats/backup-v1.jsonl");

    static Topics empty() {
        KafkaSettings fresh = TestBroker.newInstallation();
        return new Topics(
                new KafkaSettings(fresh.bootstrapServers(), fresh.clientConfig(), fresh.topicPrefix(), null, null));
    }

    static Topics ofSample() {
        Topics topics = empty();
        topics.run("restore", SAMPLE, "--partitions=1").succeeded();
        return topics;
    }

    Run run(Object... arguments) {
        return Run.of(
                Map.of(
                        "KEYWARD_KAFKA",
                        kafka.bootstrapServers(),
                        "KEYWARD_TOPIC_PREFIX",
                        kafka.topicPrefix(),
                        "KEYWARD_SETTLE_SECONDS",
                        "0"),
                Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    }

    List<String> names() throws ExecutionException, InterruptedException {
        try (Admin admin = Cluster.openAdmin(kafka)) {
            return admin.listTopics().names().get().stream()
                    .filter(name -> name.startsWith(kafka.topicPrefix()))
                    .toList();
        }
    }

    /** Leaves what a command that was killed half way leaves. */
    void mark(UnfinishedWorkMarker work) throws ExecutionException, InterruptedException {
        try (Admin admin = Cluster.openAdmin(kafka)) {
            admin.createTopics(List.of(new NewTopic(work.mark(kafka), 1, (short) 1)))
                    .all()
                    .get();
        }
        await().atMost(TestNode.PATIENCE).until(() -> names().contains(work.mark(kafka)));
    }

    void append(Topic topic, int partition, byte[] key, byte[] value) {
        try (Cluster cluster = connect(topic);
                Producer<byte[], byte[]> producer = cluster.producer("test", TestNode.PATIENCE, TestNode.PATIENCE)) {
            RecordSender.send(producer, new ProducerRecord<>(cluster.name(topic), partition, key, value))
                    .join();
        }
    }

    /** What compaction would leave, by partition and key. */
    Map<String, String> latest(Topic topic) {
        Map<String, String> latest = new TreeMap<>();
        try (Cluster cluster = connect(topic)) {
            TopicRecords.all(cluster, topic).stream()
                    // It follows from no event, and says nothing.
                    .filter(record -> !Arrays.equals(record.key(), StateCodec.key(Receipt.blank(record.partition()))))
                    .forEach(record -> latest.compute(
                            record.partition() + "/" + new String(record.key(), ISO_8859_1),
                            (key, before) -> record.value() == null ? null : new String(record.value(), ISO_8859_1)));
        }
        return latest;
    }

    Cluster connect(Topic topic) {
        return Cluster.connect(kafka, Set.of(topic), Set.of(UnfinishedWorkMarker.values()));
    }
}

package dev.keyward.kafka.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.kafka.testing.FreePorts;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the broker has synced by the time that it acknowledges, as the JVM's flight recorder sees it. */
class AppendSyncPatchTest {
    private static final String TOPIC = "synced";
    private static final int SEGMENT_BYTES = 1 << 20;
    private static final String FIRST = "00000000000000000000";

    @TempDir
    Path folder;

    @Test
    void anAppendSyncsItsRecordsAndANewSegmentAlsoTheFolderAndTheIndexesBefore() throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), FreePorts.pair());
                Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()));
                Producer<byte[], byte[]> producer = new KafkaProducer<>(
                        Map.of("bootstrap.servers", broker.bootstrapServers()),
                        new ByteArraySerializer(),
                        new ByteArraySerializer())) {
            admin.createTopics(List.of(new NewTopic(TOPIC, 1, (short) 1)
                            .configs(Map.of("segment.bytes", Integer.toString(SEGMENT_BYTES)))))
                    .all()
                    .get();

            List<List<String>> synced = syncedByAppending(producer, 1, 1, SEGMENT_BYTES * 2 / 3, SEGMENT_BYTES * 2 / 3);

            assertThat(synced.get(0)).contains(FIRST + ".log", TOPIC + "-0");
            assertThat(synced.subList(1, 3)).containsOnly(List.of(FIRST + ".log"));
            assertThat(synced.get(3))
                    .contains("00000000000000000003.log", TOPIC + "-0", FIRST + ".index", FIRST + ".timeindex");
        }
    }

    @Test
    void aCrashThatLosesTheUnsyncedIndexesLosesNoRecordAndNoAbort() throws Exception {
        int port = FreePorts.pair();
        Path running = folder.resolve("running");
        Path crashed = folder.resolve("crashed");
        List<String> committed = new ArrayList<>();
        try (EmbeddedBroker broker = EmbeddedBroker.start(running, port);
                Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()));
                Producer<String, String> producer = new KafkaProducer<>(
                        Map.of("bootstrap.servers", broker.bootstrapServers(), "transactional.id", "crash"),
                        new StringSerializer(),
                        new StringSerializer())) {
            admin.createTopics(List.of(new NewTopic(TOPIC, 1, (short) 1))).all().get();
            producer.initTransactions();
            for (int i = 0; i < 7; i++) {
                producer.beginTransaction();
                producer.send(new ProducerRecord<>(TOPIC, "k" + i, "v".repeat(5_000)))
                        .get();
                if (i % 2 == 0) {
                    producer.commitTransaction();
                    committed.add("k" + i);
                } else {
                    producer.abortTransaction();
                }
            }
            assertThat(committedKeys(broker, committed.size())).isEqualTo(committed);
            copyWithEmptyIndexes(running, crashed);
        }
        try (EmbeddedBroker broker = EmbeddedBroker.start(crashed, port)) {
            assertThat(committedKeys(broker, committed.size())).isEqualTo(committed);
        }
    }

    private static void copyWithEmptyIndexes(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Path copy = to.resolve(from.relativize(file));
                if (Files.isDirectory(file)) {
                    Files.createDirectories(copy);
                } else if (file.toString().endsWith("index")) {
                    Files.createFile(copy);
                } else if (!file.toString().endsWith(".tmp")) {
                    Files.copy(file, copy);
                }
            }
        }
    }

    private static List<String> committedKeys(EmbeddedBroker broker, int atLeast) {
        List<String> keys = new ArrayList<>();
        try (KafkaConsumer<String, String> consumer = new KafkaConsumer<>(
                Map.of(
                        "bootstrap.servers",
                        broker.bootstrapServers(),
                        "isolation.level",
                        "read_committed",
                        "auto.offset.reset",
                        "earliest"),
                new StringDeserializer(),
                new StringDeserializer())) {
            consumer.assign(List.of(new TopicPartition(TOPIC, 0)));
            await().atMost(Duration.ofSeconds(60)).pollInSameThread().until(() -> {
                consumer.poll(Duration.ofMillis(100)).forEach(record -> keys.add(record.key()));
                return keys.size() >= atLeast;
            });
        }
        return keys;
    }

    /** The test syncs a file of its own at each acknowledgement, which puts those on the recorder's clock. */
    private List<List<String>> syncedByAppending(Producer<byte[], byte[]> producer, int... sizes) throws Exception {
        Path events = folder.resolve("syncs.jfr");
        Path mark = Files.createFile(folder.resolve("acknowledged"));
        try (Recording recording = new Recording();
                FileChannel acknowledged = FileChannel.open(mark, StandardOpenOption.WRITE)) {
            recording.enable("jdk.FileForce").withThreshold(Duration.ZERO);
            recording.start();
            for (int size : sizes) {
                producer.send(new ProducerRecord<>(TOPIC, new byte[size])).get();
                acknowledged.force(true);
            }
            recording.stop();
            recording.dump(events);
        }
        List<List<String>> synced = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (String path : RecordingFile.readAllEvents(events).stream()
                .sorted(Comparator.comparing(RecordedEvent::getEndTime))
                .map(event -> String.valueOf(event.getString("path")))
                .toList()) {
            if (path.equals(mark.toString())) {
                synced.add(List.copyOf(names));
                names.clear();
            } else if (path.contains(TOPIC + "-0")) {
                names.add(Path.of(path).getFileName().toString());
            }
        }
        return synced;
    }
}

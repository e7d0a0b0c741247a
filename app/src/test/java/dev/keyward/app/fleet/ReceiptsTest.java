package dev.keyward.app.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.app.testing.TopicRecords;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.fleet.Requirement;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Every kind of confirmed write has a place of its own in the state topic, and leaves it for verifiers that join. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReceiptsTest {
    private final TestNode node = TestNode.start(TestBroker.newInstallation());
    private final Cluster cluster = Cluster.connect(node.kafka(), Set.of(Topic.STATE, Topic.FLEET));
    private final TestSpace space = node.newSpace();

    @AfterAll
    void stop() {
        node.close();
        cluster.close();
    }

    @Test
    void aWriteAReplayAndAWriteThatChangesNothingAreEachRequired() {
        Client once = space.admin().with("Idempotency-Key", "once");
        Supplier<Answer> create = () -> once.post("/keys", "{'owner': 'ada', 'name': 'CI'}");

        assertThat(partitionsRequiredBy(create)).hasSize(1).isEqualTo(partitionsRequiredBy(create));
        assertThat(partitionsRequiredBy(() -> space.admin().post("/owners/nobody/revoke-keys", "")))
                .hasSize(1);
    }

    @Test
    void anImportRequiresEveryPartitionAndADryRunWritesNothing() {
        String keys = "{'keys': [{'owner': 'eve', 'name': 'Old', 'key': 'an-imported-secret-0123456789'}]}";

        assertThat(partitionsRequiredBy(() -> space.admin().post("/keys/import?dryRun=true", keys)))
                .isEmpty();
        for (int time = 0; time < 2; time++) {
            assertThat(partitionsRequiredBy(() -> space.admin().post("/keys/import", keys)))
                    .containsExactlyInAnyOrder(0, 1);
        }
    }

    @Test
    void repeatingARevocationMendsATransactionThatLostItsStateRecord() {
        Answer key = space.create("bob");
        ConsumerRecord<byte[], byte[]> valid = TopicRecords.all(cluster, Topic.STATE).stream()
                .filter(record -> new String(record.value(), UTF_8).contains(key.id()))
                .findFirst()
                .orElseThrow();
        space.admin().delete("/keys/" + key.id()).expect(200);
        try (Producer<byte[], byte[]> producer = cluster.producer("test", TestNode.PATIENCE, TestNode.PATIENCE)) {
            RecordSender.send(
                            producer,
                            new ProducerRecord<>(valid.topic(), valid.partition(), valid.key(), valid.value()))
                    .join();
        }
        await().atMost(TestNode.PATIENCE).until(() -> space.verify(key.secret()).equals("VALID"));

        assertThat(space.admin().delete("/keys/" + key.id()).at("/propagation/confirmed"))
                .isEqualTo("true");

        assertThat(space.verify(key.secret())).isEqualTo("REVOKED");
        assertThat(space.eventTypes("?key=" + key.id())).containsExactlyInAnyOrder("key.created", "key.revoked");
    }

    /** Makes a confirmed write, and gives the partitions in which what is required has moved: to their very ends. */
    private List<Integer> partitionsRequiredBy(Supplier<Answer> write) {
        Offsets before = required();
        assertThat(write.get().at("/propagation/confirmed")).isEqualTo("true");
        Offsets after = required();
        Offsets ends = Offsets.zero(cluster.partitions(Topic.STATE));
        for (ConsumerRecord<byte[], byte[]> record : TopicRecords.all(cluster, Topic.STATE)) {
            ends = ends.with(record.partition(), record.offset() + 1);
        }
        List<Integer> moved = IntStream.range(0, cluster.partitions(Topic.STATE))
                .filter(partition -> after.get(partition) > before.get(partition))
                .boxed()
                .toList();
        for (int partition : moved) {
            assertThat(after.get(partition)).isEqualTo(ends.get(partition));
        }
        return moved;
    }

    private Offsets required() {
        return TopicRecords.all(cluster, Topic.FLEET).stream()
                .filter(record -> Requirement.isKey(new String(record.key(), UTF_8)))
                .map(record -> new Offsets(Requirement.decode(record.value()).positions()))
                .reduce(Offsets.zero(cluster.partitions(Topic.STATE)), Offsets::max);
    }
}

package dev.keyward.app.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.TestBroker;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** What the first release stored opens whole. */
class FirstReleaseTest {
    private static final Set<Topic> LASTING =
            Set.of(Topic.EVENTS, Topic.STATE, Topic.USAGE_TOTALS, Topic.LEDGER_CHANGELOG, Topic.TOTALS_CHANGELOG);

    private final List<StoredRecord> records = StoredRecord.firstRelease();

    @Test
    void everyTopicsRecordsAreReadWithNothingLost() {
        assertThat(records.stream().map(StoredRecord::topic).distinct())
                .containsExactlyInAnyOrderElementsOf(EnumSet.range(Topic.COMMANDS, Topic.TOTALS_CHANGELOG));
        records.forEach(
                record -> assertThat(Codecs.again(record)).as(record.toLine()).isEqualTo(record.value()));
    }

    @Test
    void aNodeOnThoseTopicsAnswersAsThenAndGoesOnFromThere() {
        KafkaSettings kafka = TestBroker.newInstallation();
        try (Cluster cluster = Cluster.connect(kafka, EnumSet.allOf(Topic.class));
                Producer<byte[], byte[]> producer = cluster.producer("test", TestNode.PATIENCE, TestNode.PATIENCE)) {
            records.stream()
                    .filter(record -> LASTING.contains(record.topic()))
                    .map(record -> RecordSender.send(
                            producer,
                            new ProducerRecord<>(
                                    cluster.name(record.topic()), record.partition(), record.key(), record.value())))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
        try (TestNode node = TestNode.start(kafka)) {
            TestSpace shop = node.space("shop");
            Client admin = shop.admin();
            Answer used = admin.get("/keys?q=used");
            assertThat(used.text()).contains("\"meta\":{\"price\":1.10}", "\"lastUsedAt\":\"2026-12-21T");
            assertThat(Stream.of("used-0001", "revoked-0002", "rotated-0003", "swept-0004", "fenced-0005", "off-0006")
                            .map(secret -> shop.verify("imported-and-" + secret, "read")))
                    .containsExactly("VALID", "REVOKED", "REVOKED", "REVOKED", "IP_NOT_ALLOWED", "OWNER_DISABLED");

            // These are decided by the registry, from the ledger's changelog.
            admin.post("/keys", "{'owner': 'ada', 'name': 'fourth'}").expect(409, "KEY_LIMIT_REACHED");
            admin.post("/keys", "{'owner': 'bob', 'name': 'more'}").expect(403, "OWNER_DISABLED");
            admin.patch("/keys/" + admin.get("/keys?q=swept").at("/items/0/id"), "{'name': 'back'}")
                    .expect(409, "KEY_REVOKED");
            admin.delete("/keys/" + used.at("/items/0/id")).expect(200);
            assertThat(shop.verify("imported-and-used-0001")).isEqualTo("REVOKED");
            Run.of(
                            Map.of(),
                            "audit",
                            "verify",
                            "--kafka",
                            kafka.bootstrapServers(),
                            "--topic-prefix",
                            kafka.topicPrefix())
                    .succeeded();
        }
    }
}

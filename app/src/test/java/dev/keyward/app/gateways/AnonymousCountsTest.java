package dev.keyward.app.gateways;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.app.testing.TopicRecords;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.schemas.fleet.SharedCount;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class AnonymousCountsTest {
    @Test
    void aCallersAddressIsSharedAsAHashAndErasedAfterItsWindow() {
        TestNode node = TestNode.shared();
        TestSpace space = node.newSpace("""
                keyPrefix: kw_
                limits: {anonymous: [{limit: 5, windowSeconds: 1}]}
                gateway: {routes: [{path: /*, anonymous: true}]}""");
        try (Cluster cluster = Cluster.connect(node.kafka(), Set.of(Topic.COUNTERS));
                Producer<byte[], byte[]> producer = cluster.producer("test", TestNode.PATIENCE, TestNode.PATIENCE)) {
            SharedCount left = new SharedCount("dead-run", SharedCount.ADDRESS + space.id() + "/192.0.2.1", 60, 60, 1);
            RecordSender.send(
                            producer,
                            new ProducerRecord<>(
                                    cluster.name(Topic.COUNTERS),
                                    left.partition(),
                                    left.recordKey(),
                                    SharedCount.CODEC.encode(left)))
                    .join();

            space.check()
                    .with("X-Forwarded-Method", "GET")
                    .with("X-Forwarded-Uri", "/")
                    .with("X-Forwarded-For", "203.0.113.77")
                    .get("/auth")
                    .expect(200);

            await().atMost(TestNode.PATIENCE)
                    .pollInterval(Duration.ofSeconds(1))
                    .untilAsserted(() -> {
                        Map<String, byte[]> latest = new HashMap<>();
                        for (ConsumerRecord<byte[], byte[]> record : TopicRecords.all(cluster, Topic.COUNTERS)) {
                            String key = new String(record.key(), UTF_8);
                            if (key.contains("/" + space.id() + "/")) {
                                latest.put(key, record.value());
                            }
                        }
                        assertThat(latest.values()).hasSize(2).containsOnlyNulls();
                        assertThat(latest.keySet()).noneMatch(key -> key.contains("203.0.113"));
                    });
        }
    }
}

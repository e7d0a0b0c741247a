package dev.keyward.app.formats;

import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.app.testing.TopicRecords;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.fleet.CountBatch;
import dev.keyward.schemas.fleet.SharedCount;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Records the topics of an installation that has seen every kind of write, as a fixture for a new release. It is no
 * part of the suite: run it with {@code -Dtest=RecordFormats}, and take {@code target/topics.jsonl}.
 */
class RecordFormats {
    @Test
    void record() throws IOException {
        KafkaSettings kafka = TestBroker.newInstallation();
        try (TestNode node = TestNode.start(kafka, "--node-id=recorder");
                Cluster cluster = Cluster.connect(kafka, EnumSet.allOf(Topic.class))) {
            TestSpace shop = node.space("shop");
            write(shop);
            shop.verify("imported-and-used-0001");
            await().atMost(TestNode.PATIENCE)
                    .until(() -> !TopicRecords.all(cluster, Topic.USAGE_TOTALS).isEmpty()
                            && TopicRecords.all(cluster, Topic.COUNTERS).stream()
                                    .anyMatch(count -> CountBatch.isOne(count.value())
                                            || SharedCount.CODEC
                                                            .decode(count.value())
                                                            .count()
                                                    > 0));
            List<String> lines = Stream.of(Topic.values())
                    .flatMap(topic -> TopicRecords.all(cluster, topic).stream()
                            .limit(topic == Topic.FLEET ? 3 : Long.MAX_VALUE)
                            .map(found ->
                                    new StoredRecord(topic, found.partition(), found.key(), found.value()).toLine()))
                    .toList();
            Files.write(Path.of("target", "topics.jsonl"), lines);
        }
    }

    private static void write(TestSpace shop) {
        Client admin = shop.admin();
        admin.put("", """
                {'keyPrefix': 'shop_', 'wildcards': true, 'scopes': [{'name': 'read'}, {'name': 'write', 'grants': ['read'], 'adminOnly': true}],
                 'presets': {'All': ['write']}, 'defaultScopes': ['read'], 'keys': {'maxPerOwner': 3, 'maxCreatedPerHour': 100},
                 'limits': {'perOwner': [{'limit': 1000, 'windowSeconds': 60}]}, 'selfService': {'manageScope': 'write'},
                 'login': {'issuer': 'https://shop.example', 'secretEnv': 'KEYWARD_JWT_SECRET', 'admin': {'claim': 'role', 'value': 'admin'}},
                 'gateway': {'trustedProxies': ['10.0.0.0/8'], 'routes': [{'methods': ['GET'], 'path': '/items/*', 'scopes': ['read']}]},
                 'errors': [{'codes': ['REVOKED'], 'status': 403, 'body': {'message': 'No'}}]}""").expect(200);
        admin.post("/keys/import", """
                {'keys': [
                  {'owner': 'ada', 'name': 'used', 'key': 'imported-and-used-0001', 'preset': 'All', 'meta': {'price': 1.10}, 'expiresAt': '2999-01-01', 'limits': [{'limit': 5, 'windowSeconds': 60}]},
                  {'owner': 'ada', 'name': 'revoked', 'key': 'imported-and-revoked-0002', 'createdAt': '2020-01-01', 'lastUsedAt': '2021-01-01'},
                  {'owner': 'ada', 'name': 'rotated', 'key': 'imported-and-rotated-0003'},
                  {'owner': 'two words', 'name': 'swept', 'key': 'imported-and-swept-0004'},
                  {'owner': 'eve', 'name': 'fenced', 'key': 'imported-and-fenced-0005', 'allowedIps': ['203.0.113.0/24']},
                  {'owner': 'bob', 'name': 'switched off', 'key': 'imported-and-off-0006'}]}""").expect(200);
        Function<String, String> path =
                name -> "/keys/" + admin.get("/keys?q=" + name).at("/items/0/id");
        admin.delete(path.apply("revoked") + "?reason=leaked").expect(200);
        admin.post(path.apply("rotated") + "/rotate", "{'graceSeconds': 3600}").expect(200);
        admin.post(path.apply("rotated") + "/rotate", "{'graceSeconds': 3600}").expect(200);
        admin.patch(path.apply("fenced"), "{'description': 'Office only'}").expect(200);
        admin.with("Idempotency-Key", "once")
                .post("/keys", "{'owner': 'ada', 'name': 'created'}")
                .expect(201);
        admin.with("Idempotency-Key", "bad")
                .post("/keys", "{'owner': 'ada', 'name': ''}")
                .expect(400);
        admin.patch("/owners/bob", "{'enabled': false, 'deniedScopes': ['write']}")
                .expect(200);
        admin.post("/owners/two%20words/revoke-keys", "").expect(200);
    }
}

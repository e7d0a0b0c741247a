package dev.keyward.app.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.OAuth;
import dev.keyward.app.testing.Parallel;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.app.testing.TopicRecords;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.keys.Digest;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What lies in the topics of an installation that has seen every kind of write. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TopicsTest {
    private static final String IMPORTED = "an-imported-secret-0123456789";

    private final TestNode node = TestNode.start(TestBroker.newInstallation());
    private final Cluster cluster = Cluster.connect(node.kafka(), EnumSet.allOf(Topic.class));
    private final TestSpace space = node.newSpace("keyPrefix: kw_\nwildcards: true\ntokens: {audience: api}");
    private final Map<String, String> codeOfSecret = new LinkedHashMap<>();

    @BeforeAll
    void writeOfEveryKind() {
        Client admin = space.admin();
        Answer rotated = admin.with("Idempotency-Key", "create").post("/keys", "{'owner': 'ada', 'name': 'CI'}");
        Answer revoked = space.create("ada");
        codeOfSecret.put(rotated.secret(), "REVOKED");
        codeOfSecret.put(revoked.secret(), "REVOKED");
        codeOfSecret.put(OAuth.token(space, revoked), "REVOKED");
        codeOfSecret.put(space.create("bob").secret(), "REVOKED");
        codeOfSecret.put(
                admin.with("Idempotency-Key", "rotate")
                        .post("/keys/" + rotated.id() + "/rotate", "")
                        .secret(),
                "DISABLED");
        codeOfSecret.put(IMPORTED, "VALID");
        admin.patch("/keys/" + rotated.id(), "{'enabled': false}").expect(200);
        admin.delete("/keys/" + revoked.id()).expect(200);
        admin.post("/keys/import", "{'keys': [{'owner': 'eve', 'name': 'Old', 'key': '" + IMPORTED + "'}]}")
                .expect(200);
        admin.patch("/owners/bob", "{'meta': {'plan': 'gold'}}").expect(200);
        admin.post("/owners/bob/revoke-keys", "").expect(200);
        codeOfSecret.forEach((secret, code) -> assertThat(space.verify(secret)).isEqualTo(code));
    }

    @AfterAll
    void stop() {
        node.close();
        cluster.close();
    }

    @Test
    void everyEventMatchesItsSchemaAndLinksToTheOneBefore() {
        Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(EventCodec.class.getResourceAsStream("event.schema.json"));
        Map<ChainId, Digest> ends = new HashMap<>();
        Set<EventType> types = new HashSet<>();
        for (ConsumerRecord<byte[], byte[]> record : records(Topic.EVENTS)) {
            assertThat(schema.validate(new String(record.value(), UTF_8), InputFormat.JSON))
                    .isEmpty();
            Event event = EventCodec.decode(record.value());
            assertThat(event.previousHash()).isEqualTo(ends.put(event.chain(), Digest.of(record.value())));
            types.add(event.type());
        }
        assertThat(types).containsAll(TopicRecords.FIRST_EVENT_TYPES).contains(EventType.INSTALLATION_UPGRADED);
        assertThat(space.eventTypes(""))
                .containsAll(TopicRecords.FIRST_EVENT_TYPES.stream()
                        .map(EventType::shortName)
                        .toList());
    }

    @Test
    void noTopicHoldsASecret() {
        await().atMost(TestNode.PATIENCE)
                .until(() -> !records(Topic.USAGE_TOTALS).isEmpty());
        List<String> secrets = new ArrayList<>(codeOfSecret.keySet());
        secrets.addAll(TestNode.ENVIRONMENT.values());
        for (Topic topic : Topic.values()) {
            String all = records(topic).stream()
                    .flatMap(record -> Stream.of(record.key(), record.value()))
                    .filter(Objects::nonNull)
                    .map(bytes -> new String(bytes, StandardCharsets.ISO_8859_1))
                    .collect(Collectors.joining());
            assertThat(all).as(topic.name()).doesNotContain(secrets);
        }
    }

    @Test
    void noPrivateKeyReachesAVerifierOrAnAnswer() {
        Function<Topic, String> all = topic -> records(topic).stream()
                .map(record -> new String(record.value(), StandardCharsets.ISO_8859_1))
                .collect(Collectors.joining());

        assertThat(all.apply(Topic.EVENTS)).contains("sealedPrivateKey");
        assertThat(all.apply(Topic.STATE)).contains("publicKey").doesNotContain("sealedPrivateKey");
        assertThat(space.admin().get("/events?limit=500").text())
                .contains("signingKeyId")
                .doesNotContain("sealedPrivateKey", "bindingKey");
    }

    @Test
    void garbageAmongTheCommandsIsCountedAndStopsNothing() {
        ChainId chain = new ChainId(space.id(), "eve");
        int elsewhere = 1 - chain.partition(2);
        byte[] misplaced = Command.CODEC.encode(new Command(
                "cmd_1", chain, Actor.SYSTEM, "req_1", Instant.MAX, null, new Action.RevokeOwnerKeys(null)));
        try (Producer<byte[], byte[]> producer = cluster.producer("test", TestNode.PATIENCE, TestNode.PATIENCE)) {
            Stream.of(
                            null,
                            new byte[] {0, -1},
                            "{\"v\":1,\"id\":7}".getBytes(UTF_8),
                            "{\"v\":99}".getBytes(UTF_8),
                            misplaced)
                    .forEach(value -> RecordSender.send(
                                    producer,
                                    new ProducerRecord<>(cluster.name(Topic.COMMANDS), elsewhere, null, value))
                            .join());
        }
        IntStream.range(0, 8)
                .forEach(i -> assertThat(space.verify(space.create("after-" + i).secret()))
                        .isEqualTo("VALID"));
        assertThat(space.verify(IMPORTED)).isEqualTo("VALID");
        assertThat(node.anonymous().get("/metrics").text())
                .contains("keyward_unreadable_commands_total 5.0", "jvm_memory_used_bytes");
    }

    @Test
    void afterCompactionTheHistoryIsWholeAndANewNodeAnswersRightly() throws Exception {
        List<String> history = space.admin().get("/events?limit=500").each("/id");
        compactEagerly(Topic.STATE, Topic.EVENTS);
        // Only a closed segment is compacted, and only a write closes one.
        await().atMost(TestNode.PATIENCE).pollInterval(Duration.ofMillis(300)).until(() -> {
            Parallel.times(6, i -> space.create("filler-" + i));
            List<String> keys = records(Topic.STATE).stream()
                    .map(record -> HexFormat.of().formatHex(record.key()))
                    .toList();
            return new HashSet<>(keys).size() == keys.size();
        });

        try (TestNode fresh = TestNode.start(node.kafka(), "--roles=api,verifier")) {
            TestSpace there = fresh.space(space.id());
            codeOfSecret.forEach(
                    (secret, code) -> assertThat(there.verify(secret)).isEqualTo(code));
            assertThat(there.admin().get("/events?limit=500").each("/id")).containsAll(history);
        }
    }

    private void compactEagerly(Topic... topics) throws ExecutionException, InterruptedException {
        List<AlterConfigOp> eager = Map.of(
                        "segment.ms", "100", "min.cleanable.dirty.ratio", "0.001", "min.compaction.lag.ms", "0")
                .entrySet()
                .stream()
                .map(setting -> new AlterConfigOp(
                        new ConfigEntry(setting.getKey(), setting.getValue()), AlterConfigOp.OpType.SET))
                .toList();
        try (Admin admin = Cluster.openAdmin(node.kafka())) {
            for (Topic topic : topics) {
                admin.incrementalAlterConfigs(
                                Map.of(new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic)), eager))
                        .all()
                        .get();
            }
        }
    }

    private List<ConsumerRecord<byte[], byte[]>> records(Topic topic) {
        return TopicRecords.all(cluster, topic);
    }
}

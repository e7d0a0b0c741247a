package dev.keyward.app.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.testing.FileDamage;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.kafka.testing.TransactionalWriter;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.usage.HourlyUsage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** One node, whose five disposable stores are damaged again and again. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class HealingTest {
    private static final int KEYS = 600;
    private static final int OWNERS = 30;
    private static final List<String> STORES = List.of("ledger", "totals", "events", "usage", "replica");

    private final KafkaSettings kafka = TestBroker.newInstallation();
    private final Path dataDir = TestBroker.scratchDirectory();
    private TestNode node;
    private String spaceId;
    private long validChecks;
    private int revoked;

    @BeforeAll
    void fillTheStores() {
        start();
        spaceId = node.newSpace().id();
        List<Map<String, String>> rows = IntStream.range(0, KEYS)
                .mapToObj(n -> Map.of("owner", "owner-" + n % OWNERS, "name", "moved", "key", secret(n)))
                .toList();
        space().admin()
                .send("POST", "/keys/import", Json.tree(Map.of("keys", rows)).toString())
                .expect(200);
        assertEverythingWorks();
    }

    @AfterAll
    void stop() {
        node.close();
    }

    @Test
    @Order(1)
    void blocksThatWereDamagedWhileItWasStoppedAreRebuilt() throws Exception {
        node.close();
        FileDamage.FLIPPED_BLOCKS.doTo(dataDir);
        start();

        assertEverythingWorks();
        STORES.forEach(store -> assertThat(rebuilds(store)).as(store).isPositive());
    }

    @Test
    @Order(2)
    void blocksThatAreDamagedWhileItRunsAreRebuilt() throws Exception {
        node.close();
        start();
        awaitWorking();
        STORES.forEach(store -> assertThat(rebuilds(store)).as(store).isZero());

        FileDamage.FLIPPED_BLOCKS.doTo(dataDir);

        assertEverythingWorks();
        STORES.forEach(store -> assertThat(rebuilds(store)).as(store).isPositive());
    }

    @Test
    @Order(3)
    void missingAndMalformedFilesAreRebuilt() throws Exception {
        node.close();
        FileDamage.TRUNCATED_TABLES.doTo(partition("registry", 0));
        FileDamage.MISSING_CURRENT.doTo(partition("registry", 1));
        FileDamage.BAD_MANIFEST.doTo(partition("usage", 0));
        Files.writeString(partition("usage", 1).resolve(".checkpoint"), "nonsense");
        Files.writeString(partition("usage", 1).resolveSibling("kafka-streams-process-metadata"), "nonsense");
        FileDamage.MISSING_MANIFEST.doTo(dataDir.resolve("api/events"));
        FileDamage.BAD_CURRENT.doTo(dataDir.resolve("api/usage"));
        FileDamage.MISSING_TABLES.doTo(dataDir.resolve("verifier"));
        start();

        assertEverythingWorks();
    }

    @Test
    @Order(4)
    void aDamagedUsageStoreDelaysNoRevocation() throws Exception {
        Answer key = space().create("leaker");
        assertThat(space().verify(key.secret())).isEqualTo("VALID");
        patiently().until(() -> space().admin().get("/keys/" + key.id()).json().hasNonNull("lastUsedAt"));
        node.close();
        start();
        awaitWorking();

        FileDamage.FLIPPED_BLOCKS.doTo(dataDir.resolve("api/usage"));

        space().admin().delete("/keys/" + key.id()).expect(200);
        patiently().until(() -> rebuilds("usage") > 0);
    }

    @Test
    @Order(5)
    void aRecordThatNoRebuildCanMendHaltsItsApplicationAndFailsTheProbe() throws Exception {
        node.close();
        try (Cluster cluster = Cluster.connect(kafka, Set.of(Topic.TOTALS_CHANGELOG));
                TransactionalWriter writer = new TransactionalWriter(cluster, Topic.TOTALS_CHANGELOG)) {
            Instant hour = Instant.now().truncatedTo(ChronoUnit.HOURS);
            for (Instant each : List.of(hour, hour.plus(1, ChronoUnit.HOURS))) {
                HourlyUsage unknownKeys = new HourlyUsage(spaceId, null, each, Map.of(), null);
                writer.write(unknownKeys.partition(2), unknownKeys.recordKey(), "{\"v\": 99}".getBytes(UTF_8));
            }
            writer.commit();
        }
        LocalStore.delete(dataDir.resolve("registry/usage"));
        start();

        assertThat(space().verify("kw_unknown")).isEqualTo("UNKNOWN_KEY");
        patiently().until(() -> node.check().get("/healthz").status() == 503);

        assertThat(node.check().get("/healthz").text()).contains("totals store", "cannot read");
        assertThat(Scrape.of(node.check()).value("keyward_healthy")).isZero();
        assertThat(rebuilds("totals")).isZero();
    }

    /** Every answer on the way is either right or 503. */
    private void assertEverythingWorks() {
        String owner = "owner-" + revoked++;
        Answer sweep = served(
                () -> space().admin().with("Idempotency-Key", owner).post("/owners/" + owner + "/revoke-keys", "{}"));
        assertThat(sweep.at("/revoked")).isEqualTo(Integer.toString(KEYS / OWNERS));
        for (int n = 0; n < KEYS; n += 7) {
            String body = "{'key': '" + secret(n) + "'}";
            String code = served(() -> space().check().post("/verify", body)).at("/code");
            assertThat(code).isEqualTo(n % OWNERS < revoked ? "REVOKED" : "VALID");
            validChecks += code.equals("VALID") ? 1 : 0;
        }
        for (int n = 0; n < OWNERS; n++) {
            String query = "/keys?limit=100&owner=owner-" + n;
            List<String> listed = served(() -> space().admin().get(query)).each("/status");
            assertThat(listed).hasSize(KEYS / OWNERS).containsOnly(n < revoked ? "revoked" : "active");
        }
        assertThat(served(() -> space().admin().get("/events?type=owner.keys-revoked"))
                        .each("/type"))
                .hasSize(revoked);
        patiently().untilAsserted(() -> assertThat(countedValidChecks()).isEqualTo(validChecks));
        awaitWorking();
        node.awaitReady().check().get("/healthz").expect(200);
    }

    private long countedValidChecks() {
        return served(() -> space().admin().get("/usage")).json().findValues("VALID").stream()
                .mapToLong(count -> count.asLong())
                .sum();
    }

    private void awaitWorking() {
        patiently()
                .until(() -> STORES.stream()
                        .allMatch(store ->
                                Scrape.of(node.check()).value("keyward_store_working{store=\"" + store + "\"}") == 1));
    }

    private static Answer served(Supplier<Answer> request) {
        AtomicReference<Answer> answer = new AtomicReference<>(request.get());
        if (answer.get().status() == 503) {
            patiently().until(() -> answer.updateAndGet(last -> request.get()).status() != 503);
        }
        return answer.get().expect(200);
    }

    private double rebuilds(String store) {
        return Scrape.of(node.check()).value("keyward_store_rebuilds_total{store=\"" + store + "\"}");
    }

    private Path partition(String application, int number) throws IOException {
        try (Stream<Path> all = Files.walk(dataDir.resolve("registry").resolve(application))) {
            return all.filter(path -> path.endsWith("0_" + number)).findFirst().orElseThrow();
        }
    }

    private void start() {
        node = TestNode.launch(kafka, dataDir, TestNode.ENVIRONMENT).awaitReady();
    }

    private TestSpace space() {
        return node.space(spaceId);
    }

    private static ConditionFactory patiently() {
        return await().atMost(TestNode.PATIENCE).pollInSameThread();
    }

    private static String secret(int number) {
        return "a-secret-to-be-healed-" + number;
    }
}

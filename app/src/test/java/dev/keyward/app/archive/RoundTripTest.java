package dev.keyward.app.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.OAuth;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.usage.HourlyUsage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A service with every kind of history goes through a backup and a restore, and through a rebuild. */
class RoundTripTest {
    private static final String SPACE = "shop";
    private static final String USED = "imported-and-used-0001";
    private static final String REVOKED = "imported-and-revoked-0002";

    private final List<String> secrets =
            new ArrayList<>(List.of(USED, REVOKED, "imported-long-ago-0003", "never-issued-secret-0004"));

    @TempDir
    Path folder;

    @Test
    void aRestoreIntoOtherPartitionsGivesTheSameAnswersAndTheChainsGoOn() {
        Path backup = folder.resolve("backup.jsonl.gz");
        Map<String, Object> answers;
        Map<String, JsonNode> checks;
        String checkpoint;
        String adminKey;
        try (TestNode original = TestNode.start(TestBroker.newInstallation())) {
            TestSpace space = fill(original);
            adminKey = original.adminKey("read:" + SPACE).secret();
            checks = checks(space);
            await().atMost(TestNode.PATIENCE)
                    .until(() -> space.admin().get("/keys").json().findValues("lastUsedAt").stream()
                                    .filter(time -> !time.isNull())
                                    .count()
                            == 1
                                    + checks.values().stream()
                                            .filter(check -> check.path("valid").asBoolean())
                                            .map(check -> check.path("keyId"))
                                            .distinct()
                                            .count());
            // Refusals are reported later than first uses, so a report may still arrive: take a backup that none
            // crossed.
            Topics topics = new Topics(original.kafka());
            answers = await().atMost(TestNode.PATIENCE)
                    .until(
                            () -> {
                                Map<String, String> totals = topics.latest(Topic.USAGE_TOTALS);
                                topics.run("backup", backup).succeeded();
                                boolean shown = countOf(space) == countOf(totals);
                                Map<String, Object> after = answers(space);
                                return shown && totals.equals(topics.latest(Topic.USAGE_TOTALS)) ? after : null;
                            },
                            Objects::nonNull);
            checkpoint = topics.run("audit", "verify", "--json")
                    .succeeded()
                    .json()
                    .path("checkpoint")
                    .asText();
        }

        Topics target = Topics.empty();
        assertThat(target.run("restore", backup, "--partitions=3").succeeded().out())
                .contains("into 3 partitions", "knows nothing after");

        try (TestNode restored = TestNode.start(target.kafka())) {
            TestSpace space = restored.space(SPACE);
            assertThat(answers(space)).isEqualTo(answers);
            long counted = countOf(space);
            assertThat(checks(space)).isEqualTo(checks);
            restored.anonymous().as(adminKey).get("/v1/spaces/shop/keys").expect(200);
            assertThat(space.verify(OAuth.token(space, space.create("buyer")))).isEqualTo("VALID");
            writeMore(space);
            await().atMost(TestNode.PATIENCE).until(() -> countOf(space) > counted);
            assertThat(target.run("audit", "verify", "--checkpoint", checkpoint)
                            .succeeded()
                            .out())
                    .contains("intact, and match");
        }
    }

    @Test
    void aRebuildMakesWhatTheRegistryMadeAndUndoesDamage() {
        Topics topics = new Topics(TestBroker.newInstallation());
        Path dataDir;
        Map<String, Object> answers;
        Answer first;
        try (TestNode node = TestNode.start(topics.kafka())) {
            dataDir = node.dataDir();
            first = createOnce(fill(node));
            // One key was imported with a last use, and one was used since.
            await().atMost(TestNode.PATIENCE)
                    .until(() -> node.space(SPACE).admin().get("/keys").json().findValues("lastUsedAt").stream()
                                    .filter(JsonNode::isTextual)
                                    .count()
                            == 2);
            answers = answers(node.space(SPACE));
            // The one login may be reported before or after this, and a rebuild leaves usage alone.
            answers.remove("/usage");
            assertThat(topics.run("rebuild").failedWith(1)).contains("A registry is running");
        }
        Map<String, String> state = topics.latest(Topic.STATE);
        Map<String, String> ledger = topics.latest(Topic.LEDGER_CHANGELOG);
        int partition = new ChainId(SPACE, "ada").partition(2);
        topics.append(
                Topic.STATE,
                partition,
                StateCodec.secretKey(SPACE, Secret.of(REVOKED).digest()),
                "damage".getBytes(UTF_8));
        topics.append(Topic.LEDGER_CHANGELOG, partition, "Stray".getBytes(UTF_8), "damage".getBytes(UTF_8));

        // A registry that was too slow in leaving its group counts until its session ends.
        await().atMost(TestNode.PATIENCE)
                .until(() -> topics.run("rebuild"), run -> !run.err().contains("registry is running"))
                .succeeded();

        assertThat(topics.latest(Topic.STATE)).isEqualTo(state);
        assertThat(topics.latest(Topic.LEDGER_CHANGELOG)).isEqualTo(ledger);
        try (TestNode node =
                TestNode.launch(topics.kafka(), dataDir, TestNode.ENVIRONMENT).awaitReady()) {
            TestSpace space = node.space(SPACE);
            assertThat(answers(space)).containsAllEntriesOf(answers).hasSize(answers.size() + 1);
            assertThat(space.verify(USED)).isEqualTo("VALID");
            assertThat(createOnce(space).secret()).isEqualTo(first.secret());
            writeMore(space);
            topics.run("audit", "verify").succeeded();
        }
    }

    @Test
    void aBackupUnderWritesHoldsAllThatWasAcknowledgedBeforeIt() throws IOException {
        TestSpace space = TestNode.shared().newSpace();
        Topics topics = new Topics(TestNode.shared().kafka());
        Path backup = folder.resolve("backup.jsonl");
        List<String> acknowledged = new CopyOnWriteArrayList<>();
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<Void> writes = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 1_000 && !done.get(); i++) {
                acknowledged.add(space.create("owner-" + i % 5).id());
            }
        });
        await().atMost(TestNode.PATIENCE).until(() -> acknowledged.size() >= 5);
        List<String> before = List.copyOf(acknowledged);

        Run run = topics.run("backup", backup);
        done.set(true);
        writes.join();

        run.succeeded();
        assertThat(Files.readString(backup)).contains(before);
        topics.run("audit", "verify", backup).succeeded();
    }

    private TestSpace fill(TestNode node) {
        TestSpace space = node.space(SPACE);
        Client admin = space.admin();
        admin.put("", "{'keyPrefix': 'shop_'}").expect(200);
        admin.put(
                        "",
                        "{'keyPrefix': 'shop_', 'name': 'Shop', 'keys': {'maxPerOwner': 4, 'maxCreatedPerHour': 100},"
                                + " 'login': {'issuer': '" + space.issuer() + "', 'secretEnv': 'KEYWARD_JWT_SECRET'},"
                                + " 'selfService': {'ownerSwitch': true}, 'tokens': {'audience': 'shop'}}")
                .expect(200);
        // One row at a time: events of one millisecond have no order across owners.
        importKey(space, "'owner': 'ada', 'key': '" + USED + "', 'scopes': ['read']");
        importKey(space, "'owner': 'ada', 'key': '" + REVOKED + "'");
        importKey(
                space,
                "'owner': 'Дима/7', 'key': 'imported-long-ago-0003', 'createdAt': '2020-01-01', 'expiresAt': '2021-01-01', 'lastUsedAt': '2020-06-01'");
        admin.delete("/keys/"
                        + admin.post("/keys/lookup", "{'key': '" + REVOKED + "'}")
                                .id() + "?reason=leaked")
                .expect(200);
        Answer rotated = space.create("ada", "'meta': {'price': 1.10}");
        secrets.add(rotated.secret());
        secrets.add(OAuth.token(space, rotated));
        admin.post("/oauth/rotate", "").expect(200);
        for (int grace : List.of(0, 3600)) {
            secrets.add(admin.post("/keys/" + rotated.id() + "/rotate", "{'graceSeconds': " + grace + "}")
                    .expect(200)
                    .secret());
        }
        Answer disabled = space.create("ada");
        admin.patch("/keys/" + disabled.id(), "{'enabled': false, 'name': 'Paused'}")
                .expect(200);
        secrets.addAll(List.of(
                disabled.secret(),
                space.create("swept").secret(),
                space.create("off").secret()));
        admin.post("/owners/swept/revoke-keys", "{}").expect(200);
        secrets.add(space.create("swept", "'allowedIps': ['10.0.0.0/8']").secret());
        admin.patch("/owners/off", "{'enabled': false, 'deniedScopes': ['write'], 'optInScopes': ['write']}")
                .expect(200);
        secrets.add(space.create("paused").secret());
        node.anonymous()
                .as(space.login("paused"))
                .patch("/api/v1/api-keys/access", "{'enabled': false}")
                .expect(200);
        return space;
    }

    /** Each of these rests on the registry's own store: its counts, its owners, its keys and the ends of its chains. */
    private static void writeMore(TestSpace space) {
        Client admin = space.admin();
        assertThat(space.verify(space.create("ada").secret())).isEqualTo("VALID");
        admin.post("/keys", "{'owner': 'ada', 'name': 'fifth'}").expect(409, "KEY_LIMIT_REACHED");
        admin.post("/keys", "{'owner': 'off', 'name': 'x'}").expect(403, "OWNER_DISABLED");
        assertThat(admin.post("/keys/import", "{'keys': [{'owner': 'ada', 'name': 'x', 'key': '" + REVOKED + "'}]}")
                        .at("/failed/0/code"))
                .isEqualTo("KEY_REVOKED");
        admin.delete("/keys/"
                        + admin.post("/keys/lookup", "{'key': '" + USED + "'}").id())
                .expect(200);
        assertThat(List.of(USED, REVOKED)).map(space::verify).containsOnly("REVOKED");
        admin.put("", "{'keyPrefix': 'new_'}").expect(200);
    }

    private static void importKey(TestSpace space, String fields) {
        assertThat(space.admin()
                        .post("/keys/import", "{'keys': [{'name': 'old', " + fields + "}]}")
                        .at("/imported"))
                .isEqualTo("1");
    }

    private static Answer createOnce(TestSpace space) {
        return space.admin()
                .with("Idempotency-Key", "once")
                .post("/keys", "{'owner': 'retrier', 'name': 'x'}")
                .expect(201);
    }

    /** All that can be read of a space, but cursors. */
    private static Map<String, Object> answers(TestSpace space) {
        Client admin = space.admin();
        List<String> paths =
                new ArrayList<>(List.of("", "/keys", "/owners", "/owners/off", "/events", "/usage", "/oauth/jwks"));
        String midway = admin.get("/events?type=key.rotated").at("/items/0/time");
        for (String id : admin.get("/keys").each("/id")) {
            paths.addAll(List.of(
                    "/keys/" + id, "/keys/" + id + "?at=" + midway, "/keys/" + id + "/usage", "/events?key=" + id));
        }
        Map<String, Object> answers = new TreeMap<>(
                Map.of("spaces", space.node().admin().get("/v1/spaces").json()));
        for (String path : paths) {
            Answer answer = admin.get(path);
            answers.put(
                    path,
                    Arrays.asList(
                            answer.status(),
                            answer.header("ETag"),
                            Json.objectOf(answer.json()).without("resumeCursor")));
        }
        return answers;
    }

    private Map<String, JsonNode> checks(TestSpace space) {
        return secrets.stream()
                .collect(Collectors.toMap(
                        secret -> secret,
                        secret -> space.check()
                                .post("/verify", "{'key': '" + secret + "'}")
                                .expect(200)
                                .json()));
    }

    private static long countOf(TestSpace space) {
        return space.admin().get("/usage").json().findValues("counts").stream()
                .flatMap(JsonNode::valueStream)
                .mapToLong(JsonNode::asLong)
                .sum();
    }

    private static long countOf(Map<String, String> totals) {
        return totals.values().stream()
                .map(total -> HourlyUsage.CODEC.decode(total.getBytes(UTF_8)))
                .filter(total -> total.space().equals(SPACE))
                .flatMap(total -> total.counts().values().stream())
                .mapToLong(Long::longValue)
                .sum();
    }
}

package dev.keyward.app.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.dashboard.Visitor;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.DocPage;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.registry.rules.CommandExecution;
import dev.keyward.registry.streams.Registry;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.commands.CreationPolicy;
import dev.keyward.schemas.commands.ImportRow;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.SpaceFile;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An installation whose history began 100 days ago turns on the rules, and goes through downtime and a restore. */
class NoticesOverTimeTest {
    private static final int FORGOTTEN_KEYS = 300;
    private static final String FILE = "keyPrefix: kw_\nkeys: {disableAfterUnusedDays: 90}\nnotices: {expiringDays: 7}";

    private final Topics topics = new Topics(TestBroker.newInstallation());
    private final StoreBatch ledger = new StoreBatch(key -> null);
    private final List<CommandExecution.Recorded> history = new ArrayList<>();

    @Test
    void idleKeysAreDisabledAndNothingIsToldTwice(@TempDir Path folder) {
        writeOldHistory();
        Answer told;
        Answer missed;
        try (TestNode node = TestNode.start(topics.kafka())) {
            TestSpace space = node.space("shop");
            assertThat(space.verify(secret("used"))).isEqualTo("VALID");
            await().atMost(TestNode.PATIENCE)
                    .until(() -> !space.admin()
                            .get("/keys/key_used")
                            .at("/lastUsedAt")
                            .equals("null"));
            addSilentVerifier(node);

            turnOnInTheDashboard(node);
            await().atMost(TestNode.PATIENCE).until(() -> secondsWaited(node) > 1);
            assertThat(withStatus(space, "disabled")).isEmpty();

            node.admin().delete("/v1/verifiers/gone").expect(200);
            await().atMost(TestNode.PATIENCE)
                    .until(() -> withStatus(space, "disabled").size() == FORGOTTEN_KEYS + 1);
            assertThat(withStatus(space, "active"))
                    .containsExactlyInAnyOrder("key_used", "key_young", "key_enabled", "key_imported");
            assertThat(space.admin().get("/events?key=key_idle").at("/items/1/data/reason"))
                    .isEqualTo("Unused for 90 days.");

            space.admin().patch("/keys/key_idle", "{'enabled': true}").expect(200);
            told = space.create("ada", "'expiresAt': '" + Instant.now().plus(Duration.ofDays(1)) + "'");
            await().atMost(TestNode.PATIENCE)
                    .until(() -> space.eventTypes("?key=" + told.id()).size() == 2);
            missed = space.create("ada", "'expiresAt': '" + Instant.now().plusSeconds(3) + "'");
        }
        Topics target = Topics.empty();
        topics.run("backup", folder.resolve("backup")).succeeded();
        target.run("restore", folder.resolve("backup")).succeeded();

        try (TestNode node = TestNode.start(target.kafka())) {
            TestSpace space = node.space("shop");
            Answer last = space.create("ada", "'expiresAt': '" + Instant.now().plus(Duration.ofDays(2)) + "'");
            await().atMost(TestNode.PATIENCE).untilAsserted(() -> {
                assertThat(space.eventTypes("?key=" + last.id())).contains("key.expiring");
                assertThat(space.eventTypes("?key=" + missed.id()))
                        .containsExactly("key.created", "key.expiring", "key.expired");
            });
            assertThat(space.eventTypes("?key=" + told.id())).containsExactly("key.created", "key.expiring");
            assertThat(withStatus(space, "active")).contains("key_idle", "key_used", "key_enabled", "key_imported");
        }
    }

    private void turnOnInTheDashboard(TestNode node) {
        Visitor admin = Visitor.admin(node, TestNode.ROOT_KEY);
        Client space = node.space("shop").admin();
        String form = "version=" + PercentEncoding.encodeSegment(space.get("").header("ETag")) + "&file="
                + PercentEncoding.encodeSegment(FILE);

        assertThat(admin.post("/spaces/shop/file/check", form.replace("90", "101"))
                        .text())
                .contains("No key has been idle for 101 days");
        assertThat(admin.post("/spaces/shop/file", form).text())
                .contains("Not saved yet", "/keys/key_idle", "show=idle-90", "name=\"idleDaysShown\" value=\"90\"")
                .doesNotContain("key_used", "key_young", "key_enabled", "key_imported");
        assertThat(space.get("").text()).doesNotContain("disableAfterUnusedDays");
        assertThat(admin.get("/spaces/shop/keys?show=idle-90").text())
                .contains("key_idle")
                .doesNotContain("key_used");

        admin.post("/spaces/shop/file", form + "&idleDaysShown=90");
        assertThat(space.get("").at("/keys/disableAfterUnusedDays")).isEqualTo("90");
    }

    private void addSilentVerifier(TestNode node) {
        Announcement gone =
                new Announcement("gone", "run-1", "local", true, null, "", List.of(), "test", FormatLevel.NEWEST);
        topics.append(Topic.FLEET, 0, "run-1".getBytes(UTF_8), Announcement.CODEC.encode(gone));
        await().atMost(TestNode.PATIENCE)
                .until(() -> node.admin().get("/v1/verifiers").each("/status").contains("silent"));
    }

    private static double secondsWaited(TestNode node) {
        return Double.parseDouble(DocPage.found(
                        "(?m)^keyward_idle_keys_wait_seconds (.*)$",
                        node.anonymous().get("/metrics").text())
                .get(0));
    }

    private static List<String> withStatus(TestSpace space, String status) {
        return space.admin().get("/keys?limit=500&status=" + status).each("/id");
    }

    private void writeOldHistory() {
        decide(
                100,
                ChainId.ofSpace("shop"),
                new Action.ConfigureSpace(SpaceFile.read("shop", Json.object().put("keyPrefix", "kw_")), true, null));
        ChainId ada = new ChainId("shop", "ada");
        IntStream.range(0, FORGOTTEN_KEYS).forEach(number -> decide(100, ada, create("forgotten" + number)));
        Stream.of("idle", "used", "enabled").forEach(name -> decide(99, ada, create(name)));
        decide(98, ada, switchTo("enabled", false));
        decide(89, ada, switchTo("enabled", true));
        decide(89, ada, create("young"));
        Instant longAgo = Instant.now().minus(Duration.ofDays(500));
        decide(
                89,
                ada,
                new Action.ImportKeys(List.of(new ImportRow(
                        "ada",
                        new Change.KeyImported(
                                new KeyId("key_imported"),
                                Secret.of(secret("imported")).digest(),
                                null,
                                settings(),
                                longAgo,
                                longAgo)))));
        try (Cluster cluster = Cluster.connect(topics.kafka(), Registry.TOPICS);
                Producer<byte[], byte[]> producer = cluster.producer("history", TestNode.PATIENCE, TestNode.PATIENCE)) {
            for (CommandExecution.Recorded each : history) {
                ChainId chain = each.event().chain();
                var unused = producer.send(new ProducerRecord<>(
                        cluster.name(Topic.EVENTS),
                        chain.partition(cluster.partitions(Topic.EVENTS)),
                        each.event().id().getBytes(UTF_8),
                        each.stored()));
            }
        }
        topics.run("rebuild").succeeded();
    }

    private void decide(int daysAgo, ChainId chain, Action action) {
        Instant then = Instant.now().minus(Duration.ofDays(daysAgo)).truncatedTo(ChronoUnit.MILLIS);
        Command command = new Command("cmd_" + history.size(), chain, Actor.SYSTEM, "req_old", then, null, action);
        List<CommandExecution.Recorded> events =
                CommandExecution.run(ledger, command, then).events();
        assertThat(events).hasSize(1);
        history.addAll(events);
    }

    private static Action create(String name) {
        return new Action.CreateKey(
                new KeyId("key_" + name),
                Secret.of(secret(name)).digest(),
                "kw_",
                settings(),
                new CreationPolicy(1_000, null, true, null),
                false,
                false,
                null);
    }

    private static Action switchTo(String name, boolean enabled) {
        return new Action.UpdateKey(new KeyId("key_" + name), Json.object().put("enabled", enabled), null, null);
    }

    private static KeySettings settings() {
        return new KeySettings("old", null, List.of(), true, Json.object(), null, null, null);
    }

    private static String secret(String name) {
        return "an-old-secret-" + name;
    }
}

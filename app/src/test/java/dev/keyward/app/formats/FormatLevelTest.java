package dev.keyward.app.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import dev.keyward.app.dashboard.Visitor;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.app.testing.TopicRecords;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An upgraded installation's level. {@code bench/run upgrade} does the same with real nodes of the earlier release. */
class FormatLevelTest {
    private static final String OLD_RUN = "run-of-the-first-release";

    @Test
    void aNewInstallationStartsAtTheNewestLevel() {
        Client admin = TestNode.shared().admin();

        assertThat(admin.get("/v1/upgrade").at("/formatLevel")).isEqualTo("2");
        assertThat(admin.get("/v1/verifiers").each("/formatLevel")).containsOnly("2");
        assertThat(admin.get("/v1/verifiers").each("/version"))
                .allMatch(version -> version.matches("\\d+\\.\\d+\\.\\d+"));
        assertThat(admin.get("/v1/spaces/_admin/events?type=installation.upgraded")
                        .text())
                .contains("\"formatLevel\":2")
                .doesNotContain("addressSalt");
    }

    @Test
    void anOlderNodeHoldsBackWhatItCouldNotEnforceAndNothingElse() throws IOException {
        KafkaSettings kafka = FirstInstallation.restore();
        try (TestNode node = TestNode.start(kafka, "--confirm-timeout=1s");
                Cluster cluster = Cluster.connect(kafka, EnumSet.allOf(Topic.class))) {
            TestSpace shop = node.space("shop");
            String secret = FirstInstallation.secret("own");
            String own = "/keys/" + shop.admin().get("/keys?owner=uma").at("/items/0/id");
            announce(cluster, """
                    {"v":1,"id":"old-1","run":"%s","region":"eu","answering":true,"maxStalenessMillis":900000,"stateTopicId":"","positions":[]}""".formatted(OLD_RUN));

            assertThat(node.admin().get("/v1/verifiers").text()).contains("\"version\":null,\"formatLevel\":1");
            assertThat(cli(node, "upgrade").succeeded().out())
                    .contains("level 1 of 2", "verifier old-1")
                    .doesNotContain("registry");
            assertThat(cli(node, "upgrade", "finish").failedWith(1)).contains("verifier old-1");
            assertThat(Visitor.admin(node, TestNode.ROOT_KEY).get("/fleet").text())
                    .contains("An upgrade is not finished", "old-1");
            assertThat(node.admin()
                            .post("/v1/upgrade", "")
                            .expect(409, "UPGRADE_PENDING")
                            .text())
                    .contains("old-1");
            assertThat(shop.admin()
                            .patch(own, "{'scopes': ['docs:*']}")
                            .expect(409, "UPGRADE_PENDING")
                            .text())
                    .contains("old-1");
            assertThat(shop.verify(secret, "x")).isEqualTo("VALID");

            Client user = node.anonymous().as(shop.login("uma"));
            String second = user.post("/api/v1/api-keys", "{'name': 'second', 'scopes': ['docs:read', 'x']}")
                    .expect(201)
                    .id();
            user.post("/api/v1/api-keys/" + second + "/rotate", "").expect(200);
            shop.admin().patch("/keys/" + second, "{'scopes': ['x']}").expect(200);
            shop.admin()
                    .patch(own, "{'name': 'renamed', 'scopes': ['docs:*', 'x']}")
                    .expect(200);
            for (Topic topic : Topic.values()) {
                assertThat(TopicRecords.all(cluster, topic))
                        .as(topic.name())
                        .filteredOn(record -> record.value() != null)
                        .noneMatch(record -> Pattern.compile("\"(v|formatversion)\":[2-9]")
                                .matcher(new String(record.value(), UTF_8))
                                .find());
            }

            // A wildcard that reaches no admin-only scope today may reach one tomorrow.
            TestSpace open = node.newSpace(
                    "{keyPrefix: kw_, wildcards: true, login: {issuer: \"$ISSUER\", secretEnv: KEYWARD_JWT_SECRET}}");
            String wild = node.anonymous()
                    .as(open.login("uma"))
                    .post("/api/v1/api-keys", "{'name': 'wild', 'scopes': ['a:*', 'x']}")
                    .id();
            open.admin().patch("/keys/" + wild, "{'scopes': ['a:*']}").expect(409, "UPGRADE_PENDING");

            announce(cluster, null);
            shop.admin()
                    .with("If-Match", "\"0\"")
                    .patch(own, "{'scopes': ['docs:*']}")
                    .expect(412);
            assertThat(node.admin().get("/v1/upgrade").at("/formatLevel")).isEqualTo("1");
            Run raised = cli(
                            node, "keys", "update", own.substring("/keys/".length()), "--space=shop", "--scopes=docs:*")
                    .succeeded();

            assertThat(raised.err()).contains("format level 2");
            assertThat(shop.verify(secret, "docs:purge")).isEqualTo("INSUFFICIENT_SCOPE");
            assertThat(node.admin().get("/v1/upgrade").at("/formatLevel")).isEqualTo("2");
            assertThat(shop.admin()
                            .patch(own, "{'scopes': ['docs:*', 'x']}")
                            .expect(200)
                            .json()
                            .has("warnings"))
                    .isFalse();
        }
    }

    @Test
    void aFinishedUpgradeIsInTheHistoryAndInBackups(@TempDir Path folder) throws IOException {
        KafkaSettings kafka = FirstInstallation.restore();
        try (TestNode node = TestNode.start(kafka)) {
            Visitor.admin(node, node.adminKey("*").secret())
                    .post("/fleet/upgrade", "")
                    .expect(403);
            assertThat(cli(node, "upgrade").succeeded().out()).contains("keyward upgrade finish");
            Visitor.admin(node, TestNode.ROOT_KEY).post("/fleet/upgrade", "").expect(200);
            assertThat(cli(node, "upgrade", "finish").succeeded().out()).contains("level 2", "Confirmed");

            assertThat(node.space("_admin")
                            .admin()
                            .get("/events?type=installation.upgraded")
                            .each("/data/actor/kind"))
                    .containsExactly("root");
            Client shop = node.space("shop").admin();
            shop.patch("/keys/" + shop.get("/keys?owner=uma").at("/items/0/id"), "{'scopes': ['docs:*']}")
                    .expect(200);
        }
        Path backup = folder.resolve("backup.jsonl");
        FirstInstallation.run(kafka, "backup", backup.toString());

        try (TestNode node = TestNode.start(FirstInstallation.restore(backup))) {
            assertThat(node.admin().get("/v1/upgrade").at("/formatLevel")).isEqualTo("2");
            assertThat(node.space("shop").verify(FirstInstallation.secret("own"), "docs:purge"))
                    .isEqualTo("INSUFFICIENT_SCOPE");
        }
    }

    private static Run cli(TestNode node, String... arguments) {
        return Run.of(
                Map.of("KEYWARD_URL", node.adminUrl().toString(), "KEYWARD_ADMIN_KEY", TestNode.ROOT_KEY), arguments);
    }

    private static void announce(Cluster cluster, String announcement) {
        try (Producer<byte[], byte[]> producer = cluster.producer("test", TestNode.PATIENCE, TestNode.PATIENCE)) {
            RecordSender.send(
                            producer,
                            new ProducerRecord<>(
                                    cluster.name(Topic.FLEET),
                                    0,
                                    OLD_RUN.getBytes(UTF_8),
                                    announcement == null ? null : announcement.getBytes(UTF_8)))
                    .join();
        }
    }
}

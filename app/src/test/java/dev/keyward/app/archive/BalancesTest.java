package dev.keyward.app.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.codec.PercentEncoding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What was granted and spent, of a balance and of a month's quota, goes through a restart, a lost disk, a rebuild, and a backup with its restore. */
class BalancesTest {
    private static final String ADA = "/owners/" + PercentEncoding.encodeSegment("Дима/7") + "/credits";
    private static final String TOKEN = "check-token-for-tests-0123456789abcdefghij";

    @TempDir
    Path folder;

    @Test
    void aBalanceAndAQuotaSurviveEverything() throws IOException {
        Topics topics = new Topics(TestBroker.newInstallation());
        Path backup = folder.resolve("backup.jsonl");
        Answer key;
        Path dataDir;
        try (TestNode node = TestNode.start(topics.kafka())) {
            dataDir = node.dataDir();
            TestSpace space = node.space("default");
            key = space.create("Дима/7", "'credits': 50");
            space.admin().post(ADA, "{'add': 100}").expect(200);
            // Its month starts ten days or more from now.
            int cycleDay = LocalDate.now(ZoneOffset.UTC).getDayOfMonth() < 15 ? 28 : 10;
            space.admin()
                    .patch(
                            ADA.replace("/credits", ""),
                            "{'limits': [{'limit': 100000, 'per': 'month'}], 'cycleDay': " + cycleDay + "}")
                    .expect(200);
            assertThat(charge(space.check(), "'key': '" + key.secret() + "'")).isEqualTo("40");
            await().atMost(TestNode.PATIENCE)
                    .until(() -> topics.latest(Topic.SPENDING_TOTALS).size() == 3);
        }
        await().atMost(TestNode.PATIENCE)
                .until(() -> topics.run("rebuild"), run -> !run.err().contains("registry is running"))
                .succeeded();

        // With no registry, its charge is in no total when the backup is taken.
        Map<String, String> withToken = new HashMap<>(TestNode.ENVIRONMENT);
        withToken.put("KEYWARD_CHECK_TOKEN", TOKEN);
        try (TestNode node = TestNode.launch(topics.kafka(), dataDir, withToken, "--roles=verifier")
                .awaitReady()) {
            Client check = node.space("default").check().with("Keyward-Token", TOKEN);
            assertThat(charge(check, "'keyId': '" + key.id() + "'")).isEqualTo("30");
            assertThat(quotaLeft(check, key)).isEqualTo("99980");
            check.post("/spend", "{'keyId': 'key_unknown', 'cost': 1}").expect(404, "NOT_FOUND");
        }
        topics.run("backup", backup).succeeded();
        assertThat(Files.readAllLines(backup))
                .contains("{\"spent\":{\"v\":2,\"space\":\"default\",\"owner\":\"Дима/7\",\"epoch\":3,\"amount\":20}}");
        topics.run("audit", "verify", backup).succeeded();

        Topics target = Topics.empty();
        target.run("restore", backup).succeeded();
        try (TestNode node = TestNode.start(target.kafka())) {
            TestSpace space = node.space("default");
            assertThat(charge(space.check(), "'key': '" + key.secret() + "'")).isEqualTo("20");
            assertThat(space.admin().get(ADA).at("/balance")).isEqualTo("70");
            assertThat(quotaLeft(space.check(), key)).isEqualTo("99970");
        }
    }

    private static String quotaLeft(Client check, Answer key) {
        return check.post("/verify", "{'key': '" + key.secret() + "', 'cost': 0}")
                .at("/rateLimit/remaining");
    }

    private static String charge(Client check, String who) {
        return check.post("/spend", "{" + who + ", 'cost': 10}").expect(200).at("/credits/remaining");
    }
}

package dev.keyward.app.webhooks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What becomes of a webhook when the sealing key changes, in a restore and in a rebuild. */
class SealingKeyTest {
    private static final String KEY = "KEYWARD_SEALING_KEY";
    private static final String NEW = "n".repeat(32);

    @Test
    void aWebhookOutlivesANewKeyARestoreAndARebuildAndSaysWhenItNeedsASecret(@TempDir Path folder) throws IOException {
        KafkaSettings kafka = TestBroker.newInstallation();
        String backup = folder.resolve("backup.jsonl").toString();
        try (Receiver receiver = new Receiver();
                TestNode core = start(kafka, Map.of(KEY, NEW), "--roles=api,registry")) {
            Answer webhook;
            String waiting;
            try (TestNode node = start(kafka, Map.of(), "--roles=api")) {
                webhook = receiver.subscribe(node.space("default"));
                receiver.awaitSubject(node.space("default").create("ada").id());
            }
            String path = "/webhooks/" + webhook.id();
            try (TestNode node = start(
                    core.kafka(), Map.of(KEY, NEW, KEY + "_PREVIOUS", TestNode.ENVIRONMENT.get(KEY)), "--roles=api")) {
                TestSpace space = node.space("default");
                assertThat(receiver.awaitSubject(space.create("ada").id()).isSignedWith(webhook.at("/secret")))
                        .isTrue();
                assertThat(receiver.taken)
                        .as("A node that stops hands its place on")
                        .hasSize(2);
                assertThat(space.eventTypes("")).containsOnlyOnce("webhook.resealed");
                assertThat(node.anonymous().get("/metrics").text()).contains("keyward_webhooks_under_previous_key 0.0");
                receiver.status = 500;
                waiting = space.create("ada").id();
                archive(kafka, NEW, "backup", backup);
            }
            // The node that is left could not open the secret before it was sealed anew, and no event wakes it.
            receiver.status = 200;
            assertThat(receiver.awaitSubject(waiting).isSignedWith(webhook.at("/secret")))
                    .isTrue();
            receiver.taken.clear();

            assertThat(Files.readString(Path.of(backup)))
                    .contains("{\"webhook\":{\"v\":2,\"id\":\"" + webhook.id())
                    .doesNotContain(webhook.at("/secret"));
            assertThat(archive(TestBroker.newInstallation(), NEW, "restore", backup, "--partitions=1")
                            .err())
                    .doesNotContain(webhook.id());

            KafkaSettings restored = TestBroker.newInstallation();
            String other = "o".repeat(32);
            assertThat(archive(restored, other, "restore", backup, "--partitions=" + restored.partitions())
                            .err())
                    .contains(webhook.id() + " needs a new secret");
            String secret;
            try (TestNode node = start(restored, Map.of(KEY, other), "--roles=api,registry")) {
                TestSpace space = node.space("default");
                assertThat(space.admin().get(path).at("/state/status")).isEqualTo("needs-secret");
                space.admin().post(path + "/test", "").expect(409);

                secret = space.admin().post(path + "/rotate", "").expect(200).at("/secret");

                assertThat(receiver.awaitSubject(waiting).isSignedWith(secret)).isTrue();
                receiver.status = 500;
                waiting = space.create("ada").id();
            }

            archive(restored, other, "rebuild");
            receiver.taken.clear();
            receiver.status = 200;
            try (TestNode node = start(restored, Map.of(KEY, other), "--roles=api,registry")) {
                assertThat(receiver.awaitSubject(waiting).isSignedWith(secret)).isTrue();
                assertThat(receiver.subjects()).containsExactly(waiting);
                node.space("default").admin().delete(path).expect(200);
            }
        }
    }

    private static TestNode start(KafkaSettings kafka, Map<String, String> variables, String roles) {
        Map<String, String> environment = new HashMap<>(TestNode.ENVIRONMENT);
        environment.putAll(variables);
        return TestNode.launch(kafka, TestBroker.scratchDirectory(), environment, roles, "--webhook-allow=127.0.0.1")
                .awaitReady();
    }

    private static Run archive(KafkaSettings kafka, String sealingKey, String... arguments) {
        return Run.of(
                        Map.of(
                                "KEYWARD_KAFKA",
                                kafka.bootstrapServers(),
                                "KEYWARD_TOPIC_PREFIX",
                                kafka.topicPrefix(),
                                KEY,
                                sealingKey),
                        arguments)
                .succeeded();
    }
}

package dev.keyward.app.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.cluster.UnfinishedWorkMarker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What backup, restore and rebuild refuse, and what they leave when they do. */
class RefusalsTest {
    @TempDir
    Path folder;

    @Test
    void restoreRefusesADamagedFileAndCreatesNothing() throws Exception {
        Topics topics = Topics.empty();
        String whole = Files.readString(Topics.SAMPLE);
        Map<String, String> messages = Map.of(
                whole.substring(0, whole.indexOf("{\"end\"")),
                "is cut short",
                whole.substring(0, whole.length() / 2),
                "is cut short",
                whole.substring(0, whole.length() - 9),
                "is cut short",
                whole.replace("leaked", "unused"),
                "Event 3 of owner 'ada'",
                whole.replace("Paused", "Edited"),
                "was edited",
                whole.replaceFirst("\\{\"usage\".*\n", ""),
                "closing record counts",
                whole + whole,
                "after its closing record",
                whole.replace("keywardBackup\":1", "keywardBackup\":2"),
                "newer release",
                whole.substring(whole.indexOf('\n') + 1),
                "does not start as a backup does",
                "",
                "does not start as a backup does");

        for (Map.Entry<String, String> damage : messages.entrySet()) {
            Path file = Files.writeString(folder.resolve("damaged.jsonl"), damage.getKey());
            assertThat(topics.run("restore", file).failedWith(1)).contains(damage.getValue());
        }
        assertThat(topics.run("restore", folder.resolve("absent")).failedWith(1))
                .contains("does not exist");
        assertThat(topics.names()).isEmpty();
    }

    @Test
    void aWrongPrefixIsNoEmptyHistory() throws Exception {
        Topics topics = Topics.empty();

        assertThat(topics.run("backup", folder.resolve("backup")).failedWith(1)).contains("--topic-prefix");
        assertThat(topics.run("audit", "verify").failedWith(1)).contains("--topic-prefix");
        assertThat(topics.run("rebuild").failedWith(1)).contains("--topic-prefix");
        assertThat(topics.names()).isEmpty();
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".hidden", "two words"})
    void restoreRefusesAPrefixThatServeWouldRefuse(String prefix) {
        String kafka = "--kafka=" + Topics.empty().kafka().bootstrapServers();

        assertThat(Run.of(Map.of(), "restore", Topics.SAMPLE.toString(), kafka, "--topic-prefix", prefix)
                        .failedWith(2))
                .contains("--topic-prefix must be");
    }

    @Test
    void aClusterWithDataIsKeptAndItsBackupIsTheOneRestored() throws IOException {
        Topics topics = Topics.ofSample();
        assertThat(topics.run("restore", Topics.SAMPLE).failedWith(1)).contains("has data");

        Path other = Files.writeString(folder.resolve("notes.txt"), "mine");
        assertThat(topics.run("backup", other).failedWith(1)).contains("is no backup");
        Path backup = Files.copy(Topics.SAMPLE, folder.resolve("backup.jsonl"));
        topics.run("backup", backup, "--work-dir", folder).succeeded();

        assertThat(records(backup)).isEqualTo(records(Topics.SAMPLE));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup)))
                .isEqualTo("rw-------");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("notes.txt", "backup.jsonl");

        Path zipped = folder.resolve("backup.gz");
        topics.run("backup", zipped).succeeded();
        byte[] bytes = Files.readAllBytes(zipped);
        Files.write(zipped, Arrays.copyOf(bytes, bytes.length - 4));
        assertThat(topics.run("audit", "verify", zipped).out()).contains("cut short");
    }

    @Test
    void noRoleStartsOnAnUnfinishedRestoreAndTheNextOneStartsOver() throws Exception {
        Topics topics = Topics.empty();
        topics.append(Topic.EVENTS, 0, "left".getBytes(UTF_8), "over".getBytes(UTF_8));
        topics.mark(UnfinishedWorkMarker.RESTORE);

        assertNoRoleStarts(topics, "keyward restore");
        assertThat(topics.run("backup", folder.resolve("backup")).failedWith(1)).contains("has not finished");
        assertThat(topics.run("rebuild").failedWith(1)).contains("has not finished");

        topics.run("restore", Topics.SAMPLE, "--partitions=1").succeeded();
        topics.run("audit", "verify").succeeded();
    }

    @Test
    void anUnfinishedRebuildIsFinishedByARebuildAndNeverWipedByARestore() throws Exception {
        Topics topics = Topics.ofSample();
        Map<String, String> state = topics.latest(Topic.STATE);
        Map<String, String> totals = topics.latest(Topic.TOTALS_CHANGELOG);
        topics.mark(UnfinishedWorkMarker.REBUILD);
        try (Admin admin = Cluster.openAdmin(topics.kafka())) {
            admin.deleteTopics(List.of(topics.kafka().nameOf(Topic.STATE)))
                    .all()
                    .get();
        }

        assertNoRoleStarts(topics, "keyward rebuild");
        assertThat(topics.run("restore", Topics.SAMPLE).failedWith(1)).contains("has data");

        topics.run("rebuild").succeeded();
        assertThat(topics.latest(Topic.STATE)).isEqualTo(state);
        assertThat(topics.latest(Topic.TOTALS_CHANGELOG)).isNotEmpty().isEqualTo(totals);
        assertThat(topics.names()).noneMatch(name -> name.contains("unfinished"));
    }

    @Test
    void aVerifierThatWasLeftRunningThroughARebuildStopsAnswering() {
        Topics topics = Topics.ofSample();
        try (TestNode verifier = TestNode.start(topics.kafka(), "--roles=verifier")) {
            topics.run("rebuild").succeeded();

            await().atMost(TestNode.PATIENCE).until(() -> {
                Answer answer = verifier.space("shop").check().post("/verify", "{'key': 'imported-and-used-0001'}");
                assertThat(answer.text()).containsAnyOf("VALID", "UNAVAILABLE");
                return answer.status() == 503;
            });
        }
    }

    private static void assertNoRoleStarts(Topics topics, String remedy) {
        for (String role : List.of("registry", "api", "verifier")) {
            assertThatThrownBy(() -> TestNode.start(topics.kafka(), "--roles=" + role))
                    .hasMessageContainingAll("has not finished", remedy);
        }
    }

    private static List<String> records(Path backup) throws IOException {
        List<String> lines = Files.readAllLines(backup);
        return lines.subList(1, lines.size() - 1);
    }
}

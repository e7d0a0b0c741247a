package dev.keyward.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.embedded.EmbeddedBroker;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.kafka.testing.TopicRules;
import dev.keyward.kafka.testing.TopicRules.Rule;
import dev.keyward.kafka.testing.TopicRules.Service;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The roles and the commands, on a broker whose topic policy refuses what a managed service does. */
@Tag("long")
class ManagedKafkaTest {
    private static final String BACKUP = "src/test/resources/formats/backup-v1.jsonl";

    private final KafkaSettings kafka = TestBroker.newInstallation();

    @ParameterizedTest
    @EnumSource
    void aBackupIsRestoredAndRebuiltAndThenARevocationIsConfirmed(Service service) throws Exception {
        TopicRules.impose(kafka, service.rule());
        run(kafka, "restore", BACKUP, "--partitions=2").succeeded();
        run(kafka, "rebuild").succeeded();

        try (TestNode node = TestNode.start(kafka)) {
            TestSpace space = node.newSpace();
            Answer key = space.create("ada");
            assertThat(space.verify(key.secret())).isEqualTo("VALID");
            Answer revoked = space.admin().delete("/keys/" + key.id()).expect(200);

            assertThat(revoked.at("/propagation/confirmed")).isEqualTo("true");
            assertThat(space.verify(key.secret())).isEqualTo("REVOKED");
        }
        assertThat(topics(kafka).keySet()).noneMatch(name -> name.contains("unfinished"));
    }

    static Stream<Rule> rulesThatAllowNoNewState() {
        return Stream.of(
                TopicRules.demanding(request -> false),
                TopicRules.fixed("cleanup.policy"),
                TopicRules.demanding(request -> !request.topic().endsWith("-changelog")),
                TopicRules.demanding(request -> request.numPartitions() == 1));
    }

    @ParameterizedTest
    @MethodSource("rulesThatAllowNoNewState")
    void aRebuildThatCouldNotMakeATopicDeletesNone(Rule rule) throws Exception {
        run(kafka, "restore", BACKUP, "--partitions=2").succeeded();
        Map<String, Uuid> before = topics(kafka);
        TopicRules.impose(kafka, rule);

        assertThat(run(kafka, "rebuild").failedWith(1)).contains("Nothing was changed");
        assertThat(topics(kafka)).isEqualTo(before);
    }

    @Test
    void aRestoreThatCouldNotTakeItsMarkAwayMakesNone(@TempDir Path folder) throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(
                folder,
                FreePorts.pair(),
                "a2V5d2FyZC10ZXN0cy0wNQ",
                Map.of("delete.topic.enable", "false", "broker.session.timeout.ms", "30000"))) {
            KafkaSettings keeping = KafkaSettings.of(broker.bootstrapServers());

            assertThat(run(keeping, "restore", BACKUP, "--partitions=1").failedWith(1))
                    .contains("deleting topics failed");
            assertThat(topics(keeping)).doesNotContainKey("keyward.unfinished-restore");
        }
    }

    @Test
    void aVerifierThatWouldOutlastTheFleetTopicDoesNotStart() {
        TopicRules.impose(kafka, TopicRules.between("retention.ms", 0, 604_800_000));

        assertThatThrownBy(() -> TestNode.start(kafka, "--roles=verifier", "--max-staleness=off"))
                .hasMessageContainingAll("retention.ms=604800000", "--max-staleness");
    }

    private static Run run(KafkaSettings kafka, String... arguments) {
        return Run.of(
                Map.of("KEYWARD_KAFKA", kafka.bootstrapServers(), "KEYWARD_TOPIC_PREFIX", kafka.topicPrefix()),
                arguments);
    }

    private static Map<String, Uuid> topics(KafkaSettings kafka) throws Exception {
        try (Admin admin = Cluster.openAdmin(kafka)) {
            return admin.listTopics().listings().get().stream()
                    .filter(topic -> topic.name().startsWith(kafka.topicPrefix()))
                    .collect(Collectors.toMap(TopicListing::name, TopicListing::topicId));
        }
    }
}

package dev.keyward.kafka.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** On descriptions, since the tests' one broker cannot hold three replicas. */
class TopicInspectionTest {
    @ParameterizedTest
    @EnumSource(Topic.class)
    void aTopicAsKeywardMakesItDrawsNoComplaint(Topic topic) {
        for (int replicas = 1; replicas <= 5; replicas++) {
            TopicInspection found = found(topic, replicas, Map.of());

            found.requireFit();
            assertThat(found.warnings()).isEmpty();
        }
    }

    @Test
    void threeReplicasOfWhichOneMayAcknowledgeAreWarnedOfAndNotRefused() {
        TopicInspection found = found(Topic.EVENTS, 3, Map.of("min.insync.replicas", "1"));

        found.requireFit();
        assertThat(found.warnings())
                .containsExactly("Topic events has min.insync.replicas=1, so the loss of one broker can lose"
                        + " acknowledged writes. Set it to 2 with kafka-configs.sh.");
    }

    @ParameterizedTest
    @CsvSource({"2, 1", "3, 3"})
    void fewerReplicasOrAHigherMinimumAreTheOperatorsChoice(int replicas, String minimum) {
        assertThat(found(Topic.EVENTS, replicas, Map.of("min.insync.replicas", minimum))
                        .warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"STATE, 3600000", "FLEET, 600000"})
    void aTopicThatIsReadUpToAWatermarkMustNotBeCompactedAtOnce(Topic topic, String lagMillis) {
        assertThat(found(topic, 1, Map.of("min.compaction.lag.ms", "0")).warnings())
                .singleElement()
                .asString()
                .contains("min.compaction.lag.ms=0", "Set it to " + lagMillis + " ");
    }

    @ParameterizedTest
    @CsvSource({
        "retention.ms, -1, sealed secrets",
        "segment.ms, 604800000, sealed secrets",
        "retention.ms, 60000, revocation"
    })
    void commandsMayBeKeptForAnyTime(String setting, String value, String consequence) {
        TopicInspection found = found(Topic.COMMANDS, 1, Map.of(setting, value));

        found.requireFit();
        assertThat(found.warnings()).singleElement().asString().contains(setting + "=" + value, consequence);
    }

    private static TopicInspection found(Topic topic, int replicas, Map<String, String> changed) {
        List<Node> brokers = IntStream.range(0, replicas)
                .mapToObj(id -> new Node(id, "broker", 9092))
                .toList();
        Map<String, String> settings = topic.config(replicas);
        settings.putAll(changed);
        return new TopicInspection(
                topic,
                new TopicDescription(
                        topic.suffix(), false, List.of(new TopicPartitionInfo(0, brokers.get(0), brokers, brokers))),
                new Config(settings.entrySet().stream()
                        .map(setting -> new ConfigEntry(setting.getKey(), setting.getValue()))
                        .toList()));
    }
}

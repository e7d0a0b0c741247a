package dev.keyward.kafka.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.keyward.kafka.testing.TestBroker;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicSetupTest {
    private final KafkaSettings settings = TestBroker.newInstallation();

    @Test
    void nodesThatStartTogetherAgreeOnTheTopics() {
        Set<Topic> topics = Set.of(Topic.STATE, Topic.FLEET, Topic.COMMANDS);
        List<CompletableFuture<String>> ids = IntStream.range(0, 3)
                .mapToObj(node -> CompletableFuture.supplyAsync(
                        () -> {
                            try (Cluster cluster = Cluster.connect(settings, topics)) {
                                assertThat(cluster.partitions(Topic.STATE)).isEqualTo(2);
                                assertThat(cluster.partitions(Topic.FLEET)).isEqualTo(1);
                                return cluster.id(Topic.STATE);
                            }
                        },
                        task -> new Thread(task).start()))
                .toList();

        assertThat(ids.stream().map(CompletableFuture::join).distinct()).hasSize(1);
    }

    @Test
    void aNodeWithNoPartitionCountFollowsTheTopicsThatExist() {
        Cluster.connect(settings, Set.of(Topic.STATE)).close();
        KafkaSettings unset =
                new KafkaSettings(settings.bootstrapServers(), Map.of(), settings.topicPrefix(), null, null);

        try (Cluster cluster = Cluster.connect(unset, Set.of(Topic.STATE, Topic.EVENTS))) {
            assertThat(cluster.partitions(Topic.EVENTS)).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            EVENTS   | cleanup.policy                 | delete
            STATE    | cleanup.policy                 | compact,delete
            STATE    | unclean.leader.election.enable | true
            EVENTS   | max.message.bytes              | 1048588
            FLEET    | retention.ms                   | 60000
            FLEET    | retention.bytes                | 1000000
            FLEET    | message.timestamp.type         | CreateTime
            """)
    void aSettingThatWouldBreakAGuaranteeIsRefusedByName(Topic topic, String setting, String value) throws Exception {
        Map<String, String> config = topic.config(1);
        config.put(setting, value);
        create(topic, topic.partitions(2), config);

        assertThatThrownBy(() -> Cluster.connect(settings, Set.of(topic)))
                .isInstanceOfSatisfying(
                        ClusterException.class,
                        e -> assertThat(e.isUnreachable()).isFalse())
                .hasMessageContaining(settings.nameOf(topic) + " has " + setting + "=" + value);
    }

    @Test
    void anotherPartitionCountIsRefused() throws Exception {
        create(Topic.STATE, 3, Topic.STATE.config(1));

        assertThatThrownBy(() -> Cluster.connect(settings, Set.of(Topic.STATE)))
                .hasMessageContaining("has 3 partitions, and needs 2");
    }

    @Test
    void moreReplicasThanBrokersIsRefused() {
        KafkaSettings three = new KafkaSettings(settings.bootstrapServers(), Map.of(), settings.topicPrefix(), 2, 3);

        assertThatThrownBy(() -> Cluster.connect(three, Set.of(Topic.STATE)))
                .isInstanceOfSatisfying(
                        ClusterException.class,
                        e -> assertThat(e.isUnreachable()).isFalse())
                .hasMessageContaining("replication factor");
    }

    @Test
    void aTopicThatWasMadeAgainIsNoticed() throws Exception {
        try (Cluster cluster = Cluster.connect(settings, Set.of(Topic.STATE));
                Admin admin = Cluster.openAdmin(settings)) {
            assertThat(cluster.isUnchanged(Topic.STATE).get()).isTrue();

            admin.deleteTopics(List.of(cluster.name(Topic.STATE))).all().get();
            create(Topic.STATE, 2, Topic.STATE.config(1));

            await().ignoreExceptions()
                    .until(() -> !cluster.isUnchanged(Topic.STATE).get());
        }
    }

    private void create(Topic topic, int partitions, Map<String, String> config) throws Exception {
        try (Admin admin = Cluster.openAdmin(settings)) {
            admin.createTopics(List.of(new NewTopic(settings.nameOf(topic), partitions, (short) 1).configs(config)))
                    .all()
                    .get();
        }
    }
}

package dev.keyward.kafka.cluster;

import static dev.keyward.kafka.testing.TopicRules.between;
import static dev.keyward.kafka.testing.TopicRules.demanding;
import static dev.keyward.kafka.testing.TopicRules.fixed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.keyward.kafka.embedded.EmbeddedBroker;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.kafka.testing.TopicRules;
import dev.keyward.kafka.testing.TopicRules.Rule;
import dev.keyward.kafka.testing.TopicRules.Service;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeFeaturesOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** Topics are made on a real broker whose policy fixes or bounds their settings. */
class ManagedClusterTest {
    private static final Set<Topic> ALL = Set.of(Topic.values());

    private final KafkaSettings settings = TestBroker.newInstallation();
    private final Logger logger = (Logger) LoggerFactory.getLogger(TopicSetup.class);
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();

    @BeforeEach
    void listen() {
        log.start();
        logger.addAppender(log);
    }

    @AfterEach
    void stopListening() {
        logger.detachAppender(log);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Policy 7 was violated.", "Segments of 50 MiB and 4 hours at least; see rule 3600001."})
    void aBoundedSettingGetsItsBoundWhateverTheRefusalSays(String words) throws Exception {
        Rule rule = Service.CONFLUENT_CLOUD.rule();
        Map<Topic, TopicInspection> found = ensure(words.isEmpty() ? rule : rule.saying(words), ALL);

        assertThat(found.get(Topic.FLEET).config())
                .containsEntry("segment.bytes", "52428800")
                .containsEntry("segment.ms", "14400000")
                .containsEntry("min.compaction.lag.ms", "600000");
        assertThat(found.get(Topic.STATE).config()).containsEntry("segment.ms", "86400000");
        assertThat(found.get(Topic.LEDGER_CHANGELOG).config()).containsEntry("max.compaction.lag.ms", "604800000");
        assertThat(found.get(Topic.LEDGER_CHANGELOG).warnings())
                .singleElement()
                .asString()
                .contains("max.compaction.lag.ms=604800000", "sealed secrets");
    }

    @Test
    void aFixedSettingIsLeftToTheClusterAndWarnedOf() {
        TopicRules.impose(settings, Service.MSK_SERVERLESS.rule().saying("No."));

        try (Cluster cluster = Cluster.connect(settings, ALL)) {
            assertThat(cluster.isCompactedEarly(Topic.STATE)).isTrue();
            assertThat(cluster.isCompactedEarly(Topic.EVENTS)).isFalse();
        }
        assertThat(warnings())
                .anyMatch(line -> line.contains(".commands has segment.ms=604800000"))
                .anyMatch(line -> line.contains(".fleet has min.compaction.lag.ms=0"));
    }

    @Test
    void aPolicyMayDemandSettingsAndBoundThemFromAbove() throws Exception {
        Rule rule = demanding(request ->
                        request.configs().keySet().containsAll(Set.of("cleanup.policy", "min.insync.replicas")))
                .and(demanding(
                        request -> !request.configs().get("cleanup.policy").contains(",")))
                .and(between("retention.ms", 0, 100_000_000).saying("Too long."));

        Map<Topic, TopicInspection> found = ensure(rule, Set.of(Topic.USAGE, Topic.FLEET, Topic.COUNTERS));

        assertThat(found.get(Topic.USAGE).config()).containsEntry("retention.ms", "100000000");
        assertThat(found.get(Topic.FLEET).config()).containsEntry("cleanup.policy", "compact");
        assertThat(found.get(Topic.COUNTERS).config()).containsEntry("cleanup.policy", "delete");
        found.get(Topic.FLEET).requireToOutlast(Duration.ofDays(30));
    }

    @Test
    void aShortFleetRetentionRefusesOnlyTheVerifiersThatWouldOutlastIt() {
        TopicRules.impose(
                settings, between("retention.ms", 0, Duration.ofDays(7).toMillis()));

        try (Cluster cluster = Cluster.connect(settings, Set.of(Topic.FLEET))) {
            cluster.requireFleetToOutlast(Duration.ofDays(6));
            assertThatThrownBy(() -> cluster.requireFleetToOutlast(Duration.ofDays(7)))
                    .hasMessageContainingAll("retention.ms=604800000", "--max-staleness");
            assertThatThrownBy(() -> cluster.requireFleetToOutlast(null)).hasMessageContaining("retention.ms");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"cleanup.policy", "max.message.bytes", "message.timestamp.type"})
    void aSettingThatAGuaranteeNeedsIsNamedAndNoTopicIsLeftBehind(String setting) throws Exception {
        TopicRules.impose(settings, fixed(setting).saying("No."));

        assertThatThrownBy(() -> Cluster.connect(settings, ALL))
                .isInstanceOf(ClusterException.class)
                .hasMessageContaining("it would have " + setting + "=");
        try (Admin admin = Cluster.openAdmin(settings)) {
            assertThat(admin.listTopics().names().get()).noneMatch(name -> name.startsWith(settings.topicPrefix()));
        }
    }

    @Test
    void aClusterThatRefusesEveryTopicIsQuoted() {
        TopicRules.impose(settings, demanding(request -> false));

        assertThatThrownBy(() -> Cluster.connect(settings, Set.of(Topic.FLEET)))
                .hasMessageContaining("will not create topic " + settings.nameOf(Topic.FLEET))
                .hasMessageContaining("Not on this cluster.");
    }

    @Test
    void theOperatorSetsASettingOrLeavesItToTheCluster() throws Exception {
        KafkaSettings given =
                with(Map.of("topic.segment.bytes", "60000000 ", "topic.segment.ms", "", "topic.flush.ms", "5"));

        try (Admin admin = Cluster.openAdmin(given)) {
            assertThat(new TopicSetup(admin, given)
                            .ensure(Set.of(Topic.FLEET))
                            .settings()
                            .get(Topic.FLEET)
                            .config())
                    .containsEntry("segment.bytes", "60000000")
                    .containsEntry("segment.ms", "604800000")
                    .containsEntry("flush.ms", "5");
        }
        assertThat(given.commonConfig()).doesNotContainKey("topic.segment.bytes");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            topic.segmnt.ms      | 1      | refuses topic.segmnt.ms
            topic.segment.ms     | hourly | refuses topic.segment.ms
            topic.cleanup.policy | delete | would have cleanup.policy=delete
            topic.cleanup.policy | ''     | would have cleanup.policy=delete
            """)
    void anOperatorsSettingThatCannotBeIsNamed(String name, String value, String message) {
        assertThatThrownBy(() -> Cluster.connect(with(Map.of(name, value)), Set.of(Topic.STATE)))
                .hasMessageContaining(message);
    }

    @Test
    void whatAClusterOverridesInSilenceIsJudgedAsItIs() throws Exception {
        try (Admin admin = Cluster.openAdmin(settings)) {
            TopicInspection state = new TopicSetup(dropping("min.compaction.lag.ms", admin), settings)
                    .ensure(Set.of(Topic.STATE))
                    .settings()
                    .get(Topic.STATE);

            assertThat(state.isCompactedEarly()).isTrue();
            assertThatThrownBy(() ->
                            new TopicSetup(dropping("cleanup.policy", admin), settings).ensure(Set.of(Topic.EVENTS)))
                    .hasMessageContaining("cleanup.policy=delete");
        }
    }

    @Test
    void featuresThatAreNotToldDrawAWarning() throws Exception {
        try (Admin admin = Cluster.openAdmin(settings)) {
            Admin outOfTime = proxy(
                    (self, method, arguments) -> admin.describeFeatures(new DescribeFeaturesOptions().timeoutMs(-1)));

            new TopicSetup(outOfTime, settings).warnOfTornTransactions();
        }
        assertThat(warnings()).singleElement().asString().contains("does not tell its transaction.version");
    }

    @Test
    void aReplicationFactorThatMustBeThreeIsMadeThree(@TempDir Path folder) throws Exception {
        int port = FreePorts.pair();
        try (EmbeddedBroker first = broker(folder, 1, port, port);
                EmbeddedBroker unusedSecond = broker(folder, 2, FreePorts.pair(), port);
                EmbeddedBroker unusedThird = broker(folder, 3, FreePorts.pair(), port)) {
            KafkaSettings one = new KafkaSettings(first.bootstrapServers(), Map.of(), settings.topicPrefix(), 1, 1);
            TopicRules.impose(
                    one, Service.CONFLUENT_CLOUD.rule().and(demanding(request -> request.replicationFactor() == 3)));

            try (Admin admin = Cluster.openAdmin(one)) {
                TopicInspection fleet = new TopicSetup(admin, one)
                        .ensure(Set.of(Topic.FLEET))
                        .settings()
                        .get(Topic.FLEET);
                UnfinishedWorkMarker.RESTORE.createMark(admin, one);

                assertThat(fleet.replicas()).isEqualTo(3);
                assertThat(fleet.config()).containsEntry("min.insync.replicas", "2");
                assertThat(warnings())
                        .containsExactly("Kafka refuses a replication factor of 1, so new topics have 3.");
            }
        }
    }

    private static EmbeddedBroker broker(Path folder, int id, int port, int firstPort) {
        Map<String, String> asBroker = Map.of(
                "process.roles",
                "broker",
                "node.id",
                Integer.toString(id),
                "listeners",
                "PLAINTEXT://127.0.0.1:" + port,
                "controller.quorum.voters",
                "1@127.0.0.1:" + (firstPort + 1));
        Map<String, String> config = new HashMap<>(id == 1 ? TopicRules.BROKER_SETTINGS : asBroker);
        config.put("broker.session.timeout.ms", "30000");
        config.put("controlled.shutdown.enable", "false");
        return EmbeddedBroker.start(folder.resolve("broker" + id), port, "a2V5d2FyZC10ZXN0cy0wNA", config);
    }

    /** A broker's policy can only refuse, so the setting is taken out on the way there. */
    private static Admin dropping(String setting, Admin admin) {
        return proxy((self, method, arguments) -> {
            if (method.getName().equals("createTopics") && arguments.length == 1) {
                ((Collection<?>) arguments[0])
                        .forEach(topic -> ((NewTopic) topic).configs().remove(setting));
            }
            return method.invoke(admin, arguments);
        });
    }

    private static Admin proxy(InvocationHandler handler) {
        return (Admin) Proxy.newProxyInstance(Admin.class.getClassLoader(), new Class<?>[] {Admin.class}, handler);
    }

    private Map<Topic, TopicInspection> ensure(Rule rule, Set<Topic> topics) throws Exception {
        try (Admin admin = Cluster.openAdmin(TopicRules.impose(settings, rule))) {
            return new TopicSetup(admin, settings).ensure(topics).settings();
        }
    }

    private KafkaSettings with(Map<String, String> config) {
        return new KafkaSettings(settings.bootstrapServers(), config, settings.topicPrefix(), 1, null);
    }

    private List<String> warnings() {
        return log.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
    }
}

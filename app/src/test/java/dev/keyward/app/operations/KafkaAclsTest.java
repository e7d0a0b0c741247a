package dev.keyward.app.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.embedded.EmbeddedBroker;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.registry.streams.Registry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each role under a Kafka user of its own, with exactly the rights that the docs list. */
class KafkaAclsTest {
    private static final String PREFIX = "secured.";
    private static final String RESTORED = "restored.";
    private static final List<String> USERS = List.of("admin", "verifier", "api", "registry", "backup", "restore");

    private static final Path FOLDER = TestBroker.scratchDirectory();
    private static EmbeddedBroker broker;

    @BeforeAll
    static void startBroker() throws Exception {
        String accounts = USERS.stream()
                .map(user -> " user_%1$s=\"%1$s-password\"".formatted(user))
                .collect(Collectors.joining());
        broker = EmbeddedBroker.start(
                FOLDER.resolve("kafka"),
                FreePorts.pair(),
                "a2V5d2FyZC10ZXN0cy0wMw",
                Map.of(
                        "listener.security.protocol.map", "PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "inter.broker.listener.name", "PLAINTEXT",
                        "sasl.enabled.mechanisms", "PLAIN",
                        "sasl.mechanism.inter.broker.protocol", "PLAIN",
                        "listener.name.plaintext.plain.sasl.jaas.config", login("admin") + accounts + ";",
                        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        // Only the controller's port has anonymous callers.
                        "super.users", "User:admin;User:ANONYMOUS",
                        "broker.session.timeout.ms", "30000"));
        Set<AclBinding> acls = AclTable.read(PREFIX);
        acls.addAll(AclTable.read(RESTORED));
        try (Admin admin = Cluster.openAdmin(settings("admin"))) {
            admin.createAcls(acls).all().get();
            await().atMost(TestNode.PATIENCE)
                    .until(() -> admin.describeAcls(AclBindingFilter.ANY)
                                    .values()
                                    .get()
                                    .size()
                            == acls.size());
        }
        for (String user : USERS) {
            Files.write(
                    FOLDER.resolve(user),
                    settings(user).clientConfig().entrySet().stream()
                            .map(Object::toString)
                            .toList());
        }
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void everyRoleAndCommandWorksAndIsDeniedNothing() {
        try (CapturedLog denials = new CapturedLog("kafka.authorizer.logger", "INFO")) {
            try (TestNode registry = launch("registry", PREFIX);
                    TestNode api = launch("api", PREFIX).awaitReady();
                    TestNode verifier = launch("verifier", PREFIX).awaitReady()) {
                registry.awaitReady();
                useAKey(api.newSpace(), verifier);
            }
            String file = FOLDER.resolve("backup.jsonl").toString();
            run("backup", PREFIX, "backup", file);
            run("backup", PREFIX, "audit", "verify");
            run("restore", RESTORED, "restore", file);
            run("restore", RESTORED, "rebuild");

            assertThat(denials.lines()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"commands", "state", "events", "replies", "registry-ledger-changelog"})
    void aVerifiersCredentialsCannotWrite(String topic) {
        Cluster.connect(settings("admin"), Registry.TOPICS).close();
        try (CapturedLog denials = new CapturedLog("kafka.authorizer.logger", "INFO");
                Producer<byte[], byte[]> producer = new KafkaProducer<>(
                        settings("verifier").commonConfig(), new ByteArraySerializer(), new ByteArraySerializer())) {
            ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(PREFIX + topic, new byte[1], new byte[1]);

            assertThatThrownBy(() -> producer.send(record).get()).hasCauseInstanceOf(TopicAuthorizationException.class);
            assertThat(denials.lines()).anySatisfy(line -> assertThat(line).contains("User:verifier", PREFIX + topic));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CREATE", "DELETE", "WRITE"})
    void aRebuildThatLacksARightOnOneTopicDeletesNothing(AclOperation right) throws Exception {
        String prefix = RESTORED + right + ".";
        String state = prefix + "state";
        run("admin", prefix, "restore", "src/test/resources/formats/backup-v1.jsonl", "--partitions=1");
        AclBinding denial = new AclBinding(
                new ResourcePattern(ResourceType.TOPIC, state, PatternType.LITERAL),
                new AccessControlEntry("User:restore", "*", right, AclPermissionType.DENY));
        try (Admin admin = Cluster.openAdmin(settings("admin"))) {
            admin.createAcls(AclTable.read(prefix)).all().get();
            admin.createAcls(List.of(denial)).all().get();
            await().atMost(TestNode.PATIENCE)
                    .until(() -> !admin.describeAcls(denial.toFilter())
                            .values()
                            .get()
                            .isEmpty());
            Set<String> before = admin.listTopics().names().get();

            assertThat(Run.of(variables("restore", prefix), "rebuild").failedWith(1))
                    .contains("lacks the right " + right + " on topic " + state);
            assertThat(admin.listTopics().names().get()).isEqualTo(before);
        }
    }

    @Test
    void aNodeThatLacksARightSaysWhereTheyAreListed() {
        assertThatThrownBy(() -> launch("verifier", "another.")).hasMessageContaining("docs/reference/kafka-acls.md");
    }

    /** Passes through every topic: the limit is so low that its count is shared at once. */
    private static void useAKey(TestSpace space, TestNode verifier) {
        Answer key = space.create("ada", "'limits': [{'limit': 1, 'windowSeconds': 2678400}]");
        TestSpace checked = verifier.space(space.id());
        assertThat(key.at("/propagation/confirmed")).isEqualTo("true");
        assertThat(key.at("/propagation/verifiers")).isEqualTo("2");
        assertThat(checked.verify(key.secret())).isEqualTo("VALID");
        await().atMost(TestNode.PATIENCE)
                .until(() -> space.admin().get("/keys/" + key.id()).json().hasNonNull("lastUsedAt"));
        space.admin().delete("/keys/" + key.id()).expect(200);
        assertThat(checked.verify(key.secret())).isEqualTo("REVOKED");
    }

    private static TestNode launch(String role, String prefix) {
        return TestNode.launch(
                settings(role),
                TestBroker.scratchDirectory(),
                TestNode.ENVIRONMENT,
                "--roles=" + role,
                "--topic-prefix=" + prefix,
                "--kafka-config=" + FOLDER.resolve(role));
    }

    private static void run(String user, String prefix, String... command) {
        Run.of(variables(user, prefix), command).succeeded();
    }

    private static Map<String, String> variables(String user, String prefix) {
        return Map.of(
                "KEYWARD_KAFKA", broker.bootstrapServers(),
                "KEYWARD_TOPIC_PREFIX", prefix,
                "KEYWARD_KAFKA_CONFIG", FOLDER.resolve(user).toString());
    }

    private static KafkaSettings settings(String user) {
        Map<String, String> config = Map.of(
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                login(user) + ";");
        return new KafkaSettings(broker.bootstrapServers(), config, PREFIX, 1, null);
    }

    private static String login(String user) {
        return "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%1$s\" password=\"%1$s-password\""
                .formatted(user);
    }
}

package dev.keyward.app.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaRefusals;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.embedded.EmbeddedBroker;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitionReassignment;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** An api node and a registry, on a broker that allows whatever a test does not deny. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RefusedWritesTest {
    private static final String CLUSTER_ID = "a2V5d2FyZC10ZXN0cy0wOQ";
    private static final String PREFIX = "refused.";
    private static final String WAIT = "keyward_command_wait_seconds";

    private final int port = FreePorts.pair();
    private EmbeddedBroker broker;
    private KafkaSettings kafka;
    private Admin admin;
    private TestNode registry;
    private TestNode api;
    private TestSpace space;

    @BeforeAll
    void start() throws Exception {
        broker = EmbeddedBroker.start(
                TestBroker.scratchDirectory(),
                port,
                CLUSTER_ID,
                Map.of(
                        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        "allow.everyone.if.no.acl.found", "true",
                        "broker.session.timeout.ms", "30000"));
        kafka = new KafkaSettings(broker.bootstrapServers(), Map.of(), PREFIX, 1, null);
        admin = Cluster.openAdmin(kafka);
        admin.createAcls(List.of(acl(PREFIX, PatternType.PREFIXED, AclOperation.ALL, AclPermissionType.ALLOW)))
                .all()
                .get();
        registry = TestNode.launch(kafka, TestBroker.scratchDirectory(), TestNode.ENVIRONMENT, "--roles=registry");
        api = TestNode.start(kafka, "--roles=api,verifier");
        space = api.newSpace();
    }

    @AfterAll
    void stop() {
        api.close();
        registry.close();
        admin.close();
        broker.close();
    }

    @Test
    @Order(1)
    void anAclIsNamedToEachCallerAndOnceInTheLog() throws Exception {
        try (CapturedLog log = new CapturedLog("dev.keyward", "INFO")) {
            double before = refusals(api, "acl");
            AclBinding denial = deny("commands");
            until(() -> create().status() == 503);

            assertThat(create().expect(503, "UNAVAILABLE").text()).contains("an ACL denies it");
            String rows = "{'keys': [{'owner': 'ada', 'name': 'moved', 'key': 'a-long-enough-secret'}]}";
            assertThat(space.admin().post("/keys/import", rows).expect(503).text())
                    .contains("an ACL denies it");

            assertThat(refusals(api, "acl")).isGreaterThanOrEqualTo(before + 3);
            assertThat(log.lines())
                    .filteredOn(line -> line.contains("ACL"))
                    .singleElement()
                    .asString()
                    .contains(PREFIX + "commands");
            assertThat(Scrape.of(api.check()).value(WAIT)).isZero();

            admin.deleteAcls(List.of(denial.toFilter())).all().get();
            until(() -> create().status() == 201);
        }
    }

    @Test
    @Order(2)
    void aRegistryThatFailsInALoopFailsItsProbeAndLosesNoRevocation() throws Exception {
        Answer key = space.create("ada");
        try (CapturedLog log = new CapturedLog("dev.keyward", "INFO")) {
            AclBinding denial = deny("events");
            until(() -> !admin.describeAcls(denial.toFilter()).values().get().isEmpty());
            var revoking = CompletableFuture.supplyAsync(() -> space.admin().delete("/keys/" + key.id()));

            until(() -> registry.anonymous().get("/healthz").status() == 503);
            assertThat(registry.anonymous().get("/readyz").expect(503).text()).contains("ledger");
            assertThat(log.lines())
                    .filteredOn(line -> line.contains("ACL"))
                    .singleElement()
                    .asString()
                    .contains(PREFIX + "events");
            revoking.get().expect(503, "OUTCOME_UNKNOWN");
            assertThat(Scrape.of(api.check()).value(WAIT)).isGreaterThan(5);

            // With no registry at all, and on a node that did not send the command.
            registry.close();
            api.close();
            api = TestNode.start(kafka, "--roles=api,verifier");
            space = api.space(space.id());
            until(() -> Scrape.of(api.check()).value(WAIT) > 0);

            admin.deleteAcls(List.of(denial.toFilter())).all().get();
            registry = TestNode.launch(kafka, registry.dataDir(), TestNode.ENVIRONMENT, "--roles=registry");
            until(() -> space.verify(key.secret()).equals("REVOKED"));
            until(() -> Scrape.of(api.check()).value(WAIT) == 0);
        }
    }

    @Test
    @Order(3)
    void aQuotaIsNamedThoughItFailsNoWrite() throws Exception {
        ClientQuotaEntity client = new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, "keyward-throttled"));
        admin.alterClientQuotas(List.of(new ClientQuotaAlteration(
                        client, List.of(new ClientQuotaAlteration.Op("producer_byte_rate", 1000.0)))))
                .all()
                .get();
        try (CapturedLog log = new CapturedLog(KafkaRefusals.class.getName(), "INFO");
                Cluster cluster = Cluster.connect(kafka, Set.of(Topic.REPLIES));
                Producer<byte[], byte[]> producer =
                        cluster.producer("throttled", Duration.ofSeconds(30), TestNode.PATIENCE)) {
            await().atMost(TestNode.PATIENCE).pollInSameThread().until(() -> {
                RecordSender.send(producer, new ProducerRecord<>(cluster.name(Topic.REPLIES), new byte[1000]))
                        .join();
                return refusals(api, "quota") > 0;
            });

            assertThat(log.lines()).filteredOn(line -> line.contains("quota")).hasSize(1);
        }
    }

    @Test
    @Order(4)
    void tooFewReplicasAreNamedThoughProducersOnlyTimeOut() throws Exception {
        int secondPort = FreePorts.pair();
        Map<String, String> second = Map.of(
                "process.roles", "broker",
                "node.id", "2",
                "listeners", "PLAINTEXT://127.0.0.1:" + secondPort,
                "controller.quorum.voters", "1@127.0.0.1:" + (port + 1),
                "broker.session.timeout.ms", "30000");
        EmbeddedBroker.start(TestBroker.scratchDirectory(), secondPort, CLUSTER_ID, second)
                .close();
        String topic = PREFIX + "commands";
        try (CapturedLog log = new CapturedLog(KafkaRefusals.class.getName(), "INFO")) {
            AlterConfigOp two =
                    new AlterConfigOp(new ConfigEntry("min.insync.replicas", "2"), AlterConfigOp.OpType.SET);
            admin.incrementalAlterConfigs(Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(two)))
                    .all()
                    .get();
            admin.alterPartitionReassignments(Map.of(
                            new TopicPartition(topic, 0), Optional.of(new NewPartitionReassignment(List.of(1, 2)))))
                    .all()
                    .get();

            until(() -> refusals(api, "replicas") >= 2);

            assertThat(log.lines())
                    .filteredOn(line -> line.contains("too few replicas"))
                    .singleElement()
                    .asString()
                    .contains(topic, "min.insync.replicas is 2");
        }
    }

    private Answer create() {
        return space.admin().post("/keys", "{'owner': 'ada', 'name': 'test'}");
    }

    private AclBinding deny(String topic) throws Exception {
        AclBinding denial = acl(PREFIX + topic, PatternType.LITERAL, AclOperation.WRITE, AclPermissionType.DENY);
        admin.createAcls(List.of(denial)).all().get();
        return denial;
    }

    private static AclBinding acl(String name, PatternType pattern, AclOperation operation, AclPermissionType type) {
        return new AclBinding(
                new ResourcePattern(ResourceType.TOPIC, name, pattern),
                new AccessControlEntry("User:ANONYMOUS", "*", operation, type));
    }

    private static double refusals(TestNode node, String cause) {
        return Scrape.of(node.check()).value("keyward_kafka_refusals_total{cause=\"" + cause + "\"}");
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(TestNode.PATIENCE).pollInSameThread().until(condition);
    }
}

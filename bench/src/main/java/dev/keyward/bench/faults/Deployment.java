package dev.keyward.bench.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.Brokers;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.faults.Fault.Role;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.TopicTail;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;

/** Three brokers, two registries, two api nodes and three verifiers. Each node has a link of its own to the brokers. */
public final class Deployment {
    static final String SPACE = "/v1/spaces/faults";
    static final int CAP = 6;

    private static final List<Role> NODE_ROLES = List.of(Role.REGISTRY, Role.API, Role.VERIFIER);
    private static final String DISTANT = Role.VERIFIER.nameOf(2);
    private static final Duration DISTANCE = Duration.ofMillis(80);

    private final Brokers brokers;
    private final Map<Role, List<NodeProcess>> nodes = new EnumMap<>(Role.class);

    Deployment(Workspace lab, Path jar, Duration maxStaleness) {
        Map<String, Duration> links = new LinkedHashMap<>();
        for (Role role : NODE_ROLES) {
            IntStream.range(0, role.count).forEach(index -> links.put(role.nameOf(index), Duration.ZERO));
        }
        links.put(DISTANT, DISTANCE);
        this.brokers = Brokers.start(lab, Role.BROKER.count, links);
        for (Role role : NODE_ROLES) {
            nodes.put(
                    role,
                    IntStream.range(0, role.count)
                            .mapToObj(role::nameOf)
                            .map(name -> NodeProcess.of(
                                            lab,
                                            name,
                                            role.name().toLowerCase(Locale.ROOT),
                                            brokers.link(name).bootstrapServers(),
                                            "--partitions=" + Role.REGISTRY.count,
                                            "--region=" + (name.equals(DISTANT) ? "distant" : "home"),
                                            "--max-staleness=" + maxStaleness.toSeconds() + "s")
                                    .install(jar)
                                    .start())
                            .toList());
        }
        nodes().forEach(Deployment::superviseFirstStart);
        awaitReady();
        Map<String, Object> space = Map.of("keyPrefix", "kw_", "keys", Map.of("maxPerOwner", CAP));
        Await.until(
                "the space to be confirmed",
                Duration.ofMinutes(2),
                () -> nodes(Role.API)
                        .get(0)
                        .admin()
                        .send("PUT", SPACE, space)
                        .json()
                        .at("/propagation/confirmed")
                        .asBoolean());
    }

    /** On an empty disk a node takes an outage for a wrong address, and exits. No other exit is excused. */
    public static void superviseFirstStart(NodeProcess node) {
        Await.until(node.name() + " to reach Kafka", Duration.ofMinutes(3), () -> {
            boolean ended = !node.process().isAlive();
            boolean connected = Files.exists(node.dataDir().resolve("connected"));
            if (ended && !connected) {
                node.process().start();
            }
            return connected;
        });
    }

    Brokers brokers() {
        return brokers;
    }

    public List<NodeProcess> nodes(Role role) {
        return requireNonNull(nodes.get(role));
    }

    public List<NodeProcess> nodes() {
        return nodes.values().stream().flatMap(List::stream).toList();
    }

    void awaitReady() {
        brokers.awaitHealthy();
        nodes().forEach(NodeProcess::awaitReady);
    }

    /** Waits until the registries have decided every command that was sent before. */
    public void awaitDecided() {
        // Commands are decided in order within a partition, and this many owners leave out none.
        for (NodeProcess api : nodes(Role.API)) {
            for (int owner = 0; owner < 24; owner++) {
                String path = SPACE + "/owners/last-" + owner + "/revoke-keys";
                Await.until(
                        "a confirmed write through " + api.name(),
                        Duration.ofMinutes(3),
                        () -> api.admin()
                                .send("POST", path, null)
                                .json()
                                .at("/propagation/confirmed")
                                .asBoolean());
            }
        }
    }

    /** Ends every process, and leaves its files as they are. */
    void kill() {
        nodes().forEach(node -> node.process().kill());
        brokers.processes().forEach(ChildProcess::kill);
    }

    /** Reads the events topic itself, through no node. */
    List<String> events() throws InterruptedException {
        List<String> events = new ArrayList<>();
        AtomicReference<Throwable> failure = new AtomicReference<>();
        try (Cluster cluster = Cluster.connect(KafkaSettings.of(brokers.bootstrapServers()), Set.of(Topic.EVENTS));
                TopicTail tail = new TopicTail(
                        cluster,
                        Topic.EVENTS,
                        Offsets.zero(cluster.partitions(Topic.EVENTS)),
                        (records, reached) -> records.forEach(record -> events.add(new String(record.value(), UTF_8))),
                        failure::set)) {
            tail.start();
            if (!tail.awaitPosition(cluster.await(cluster.highWatermarks(Topic.EVENTS)), Duration.ofMinutes(2))) {
                throw new IllegalStateException("Cannot read the events to their end", failure.get());
            }
        }
        return events;
    }
}

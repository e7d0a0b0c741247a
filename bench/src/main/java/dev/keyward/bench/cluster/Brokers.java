package dev.keyward.bench.cluster;

import static java.util.Objects.requireNonNull;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.embedded.BrokerProcess;
import dev.keyward.kafka.embedded.EmbeddedBroker;
import dev.keyward.kafka.follow.LocalStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.QuorumInfo;
import org.apache.kafka.common.Uuid;

/**
 * A KRaft cluster of Apache Kafka processes, each a broker and a controller.
 *
 * <p>A client goes wherever a broker tells it to, so a proxy before the bootstrap address would be bypassed. Each
 * {@link NetworkLink} is therefore a listener of its own on every broker, which advertises the address of its proxy.
 * Controllers advertise one address to all, so that one is a name, which each broker resolves to a loopback address
 * of its own, where its proxies listen. Linux has such addresses without set-up.
 */
public final class Brokers {
    private static final Duration HEALTHY_TIMEOUT = Duration.ofMinutes(3);
    private static final String CONTROLLERS = "controllers.localhost";

    private final Workspace lab;
    private final String clusterId = Uuid.randomUuid().toString();
    private final List<Integer> ports;
    private final Map<String, NetworkLink> links = new LinkedHashMap<>();
    private final List<ChildProcess> processes = new ArrayList<>();

    /** Each broker's way to each controller. */
    private final List<NetworkLink> toControllers;

    private final Admin admin;

    @SuppressWarnings("AddressSelection") // The addresses are literals.
    private Brokers(Workspace lab, int count, Map<String, Duration> oneWayDelays) {
        this.lab = lab;
        this.ports = Stream.generate(Ports::next).limit(count).toList();
        this.toControllers = IntStream.range(0, count)
                .mapToObj(broker -> new NetworkLink(ports.stream()
                        .map(port -> lab.own(new FaultyProxy(
                                new InetSocketAddress(controllersFor(broker), port + 1), port + 1, Duration.ZERO)))
                        .toList()))
                .toList();
        oneWayDelays.forEach((name, delay) -> links.put(
                name,
                new NetworkLink(Stream.generate(() -> lab.own(new FaultyProxy(Ports.next(), delay)))
                        .limit(count)
                        .toList())));
        for (int broker = 0; broker < count; broker++) {
            processes.add(lab.java(
                    "broker-" + (broker + 1),
                    List.of("-Dlogback.configurationFile=" + logSettings(), "-Djdk.net.hosts.file=" + hosts(broker)),
                    BrokerProcess.class.getName(),
                    List.of(prepare(broker).toString())));
        }
        processes.forEach(ChildProcess::start);
        Admin opened = Cluster.openAdmin(KafkaSettings.of(bootstrapServers()));
        lab.own(() -> opened.close(Duration.ZERO));
        this.admin = opened;
    }

    /**
     * Starts a cluster, and waits for it. A lone broker syncs each write, as the embedded one does; several replicate.
     *
     * @param oneWayDelays the links to make, by name
     */
    public static Brokers start(Workspace lab, int count, Map<String, Duration> oneWayDelays) {
        Brokers brokers = new Brokers(lab, count, oneWayDelays);
        brokers.awaitHealthy();
        return brokers;
    }

    /** The direct way, through no proxy. */
    public String bootstrapServers() {
        return ports.stream().map(Brokers::address).collect(Collectors.joining(","));
    }

    public NetworkLink link(String name) {
        return requireNonNull(links.get(name), () -> "No link is named " + name);
    }

    public List<ChildProcess> processes() {
        return List.copyOf(processes);
    }

    public Path dataDir(int broker) {
        return lab.scratch("broker-" + (broker + 1));
    }

    /**
     * The proxies between a broker and the other controllers, both ways. While they are cut it is replaced as a leader,
     * does not hear of that, and goes on answering its clients.
     */
    public NetworkLink quorumLink(int broker) {
        return new NetworkLink(IntStream.range(0, ports.size())
                .filter(other -> other != broker)
                .boxed()
                .flatMap(other -> Stream.of(
                        toControllers.get(broker).proxies().get(other),
                        toControllers.get(other).proxies().get(broker)))
                .toList());
    }

    /** Kills a broker, and gives it an empty disk. */
    public void wipe(int broker) {
        processes.get(broker).kill();
        LocalStore.delete(dataDir(broker));
        prepare(broker);
    }

    /** Waits until every broker is in service and holds all that it should, so that any one may be lost. */
    public void awaitHealthy() {
        Await.until("the brokers to be in sync", HEALTHY_TIMEOUT, () -> {
            processes.forEach(ChildProcess::requireAlive);
            try {
                return ports.stream().allMatch(Ports::listens) && isHealthy();
            } catch (ExecutionException e) {
                return false;
            } catch (InterruptedException e) {
                throw Await.interrupted(e);
            }
        });
    }

    private boolean isHealthy() throws ExecutionException, InterruptedException {
        // Until a restarted broker answers for itself, the others may still speak of its earlier life.
        for (int id = 1; id <= ports.size(); id++) {
            admin.describeLogDirs(List.of(id)).allDescriptions().get();
        }
        if (admin.describeCluster().nodes().get().size() < ports.size()) {
            return false;
        }
        QuorumInfo quorum = admin.describeMetadataQuorum().quorumInfo().get();
        Set<String> topics = admin.listTopics(new ListTopicsOptions().listInternal(true))
                .names()
                .get();
        return quorum.voters().stream().allMatch(voter -> voter.logEndOffset() >= quorum.highWatermark())
                && admin.describeTopics(topics).allTopicNames().get().values().stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .allMatch(partition ->
                                partition.isr().size() == partition.replicas().size());
    }

    private Path prepare(int broker) {
        Properties settings = EmbeddedBroker.prepare(dataDir(broker), ports.get(broker), clusterId, settings(broker));
        Path file = lab.scratch("broker-" + (broker + 1) + ".properties");
        try (OutputStream out = Files.newOutputStream(file)) {
            settings.store(out, null);
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<String, String> settings(int broker) {
        int port = ports.get(broker);
        StringJoiner listeners =
                new StringJoiner(",").add("PLAINTEXT://" + address(port)).add("CONTROLLER://" + address(port + 1));
        StringJoiner advertised = new StringJoiner(",")
                .add("PLAINTEXT://" + address(port))
                .add("CONTROLLER://" + CONTROLLERS + ":" + (port + 1));
        StringJoiner protocols =
                new StringJoiner(",").add("PLAINTEXT:PLAINTEXT").add("CONTROLLER:PLAINTEXT");
        int number = 0;
        for (NetworkLink link : links.values()) {
            String listener = "LINK" + ++number;
            listeners.add(listener + "://" + address(link.proxies().get(broker).targetPort()));
            advertised.add(listener + "://" + address(link.proxies().get(broker).port()));
            protocols.add(listener + ":PLAINTEXT");
        }
        Map<String, String> settings = new HashMap<>();
        settings.put("node.id", Integer.toString(broker + 1));
        settings.put("listeners", listeners.toString());
        settings.put("advertised.listeners", advertised.toString());
        settings.put("listener.security.protocol.map", protocols.toString());
        settings.put(
                "controller.quorum.voters",
                IntStream.range(0, ports.size())
                        .mapToObj(voter -> (voter + 1) + "@" + CONTROLLERS + ":" + (ports.get(voter) + 1))
                        .collect(Collectors.joining(",")));
        if (ports.size() > 1) {
            String replicas = Integer.toString(Math.min(3, ports.size()));
            settings.put("log.flush.interval.messages", Long.toString(Long.MAX_VALUE));
            settings.put("offsets.topic.replication.factor", replicas);
            settings.put("transaction.state.log.replication.factor", replicas);
            settings.put("transaction.state.log.min.isr", ports.size() >= 3 ? "2" : "1");
            settings.put("min.insync.replicas", ports.size() >= 3 ? "2" : "1");
            // Or brokers that wait for a core would be taken for dead.
            settings.put("broker.session.timeout.ms", "6000");
            settings.put("controller.quorum.fetch.timeout.ms", "3000");
            settings.put("num.network.threads", "1");
            settings.put("add.partitions.to.txn.retry.backoff.ms", "10");
            settings.put("leader.imbalance.check.interval.seconds", "30");
        }
        return settings;
    }

    private static String controllersFor(int broker) {
        return "127.0.1." + (broker + 2);
    }

    private Path hosts(int broker) {
        try {
            return Files.write(
                    lab.scratch("hosts-" + (broker + 1)),
                    List.of(Ports.HOST + " localhost", controllersFor(broker) + " " + CONTROLLERS));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path logSettings() {
        try (InputStream settings =
                requireNonNull(Brokers.class.getResourceAsStream("/dev/keyward/bench/logback.xml"))) {
            return Files.write(lab.scratch("logback.xml"), settings.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String address(int port) {
        return Ports.HOST + ":" + port;
    }
}

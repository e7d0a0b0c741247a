package dev.keyward.app.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.serve.Node;
import dev.keyward.app.serve.ServeFlags;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.proxy.ProxyServer;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.spaces.Space;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import picocli.CommandLine;

/** A real node in this JVM, on free ports, against the real broker that tests share. */
public final class TestNode implements AutoCloseable {
    public static final String ROOT_KEY = "root-key-for-tests-0123456789abcdefghij";
    public static final String JWT_SECRET = "jwt-secret-for-tests-0123456789abcdefghij";
    public static final Map<String, String> ENVIRONMENT = Map.of(
            "KEYWARD_ROOT_KEY",
            ROOT_KEY,
            "KEYWARD_SEALING_KEY",
            "sealing-key-for-tests-0123456789abcdefghij",
            "KEYWARD_REPLAY_KEY",
            "replay-key-for-tests-0123456789abcdefghij",
            "KEYWARD_JWT_SECRET",
            JWT_SECRET);
    /** Long enough for anything on a loaded machine. No test should wait it out. */
    public static final Duration PATIENCE = Duration.ofMinutes(2);

    private static final AtomicInteger SPACES = new AtomicInteger();
    private static TestNode shared;

    private final KafkaSettings kafka;
    private final Path dataDir;
    private final Node node;

    private TestNode(KafkaSettings kafka, Path dataDir, Node node) {
        this.kafka = kafka;
        this.dataDir = dataDir;
        this.node = node;
    }

    /** The node with every role that lives as long as the JVM. Tests share it, each with a space of its own. */
    public static synchronized TestNode shared() {
        if (shared == null) {
            shared = start(TestBroker.newInstallation());
        }
        return shared;
    }

    /** Starts a node with a new data dir, and waits until it is ready. The flags replace the defaults. */
    public static TestNode start(KafkaSettings kafka, String... flags) {
        return launch(kafka, TestBroker.scratchDirectory(), ENVIRONMENT, flags).awaitReady();
    }

    /** Starts a node, and does not wait. */
    public static TestNode launch(KafkaSettings kafka, Path dataDir, Map<String, String> environment, String... flags) {
        return launch("--kafka=" + kafka.bootstrapServers(), kafka, dataDir, environment, flags);
    }

    /** Starts a node with an embedded broker of its own, and waits until it is ready. */
    public static TestNode alone(Path dataDir) {
        int port = FreePorts.pair();
        return launch("--kafka-port=" + port, KafkaSettings.of("127.0.0.1:" + port), dataDir, ENVIRONMENT)
                .awaitReady();
    }

    private static TestNode launch(
            String brokerFlag, KafkaSettings kafka, Path dataDir, Map<String, String> environment, String... flags) {
        List<String> arguments = new ArrayList<>(List.of(
                brokerFlag,
                "--topic-prefix=" + kafka.topicPrefix(),
                "--data-dir=" + dataDir,
                "--admin-port=0",
                "--check-port=0",
                "--proxy-port=0",
                "--cache-mib=16",
                "--confirm-timeout=20s"));
        if (kafka.partitions() != null) {
            arguments.add("--partitions=" + kafka.partitions());
        }
        arguments.addAll(List.of(flags));
        ServeFlags parsed = new ServeFlags();
        new CommandLine(parsed)
                .setOverwrittenOptionsAllowed(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .parseArgs(arguments.toArray(String[]::new));
        Node node = new Node(parsed, environment);
        try {
            node.start();
        } catch (RuntimeException e) {
            node.close();
            throw e;
        }
        return new TestNode(kafka, dataDir, node);
    }

    public TestNode awaitReady() {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(25))
                .untilAsserted(() -> assertThat(node.unreadiness()).isEmpty());
        return this;
    }

    public KafkaSettings kafka() {
        return kafka;
    }

    public Path dataDir() {
        return dataDir;
    }

    public List<String> routeNames() {
        return node.routeNames();
    }

    public URI adminUrl() {
        return node.adminUrl().orElseThrow();
    }

    public URI checkUrl() {
        return node.checkUrl().orElseThrow();
    }

    /** Of a node that was started with {@code --upstream}. {@link TestSpace#proxy} needs no node of its own. */
    public URI proxyUrl() {
        return node.proxyUrl().orElseThrow();
    }

    public ProxyServer.Parts proxyParts() {
        return node.proxyParts().orElseThrow();
    }

    /** The admin port, with no credential. */
    public Client anonymous() {
        return Client.of(adminUrl());
    }

    /** The admin port, with the root key. */
    public Client admin() {
        return anonymous().as(ROOT_KEY);
    }

    public Client check() {
        return Client.of(checkUrl());
    }

    public TestSpace space(String id) {
        return new TestSpace(this, id);
    }

    /** A new space that takes any scope, and wildcards. */
    public TestSpace newSpace() {
        return newSpace("keyPrefix: kw_\nwildcards: true");
    }

    /** A new space from a YAML file without an id, in which {@code $ISSUER} stands for its {@link TestSpace#issuer}. */
    public TestSpace newSpace(String yaml) {
        TestSpace space = space("space-" + SPACES.incrementAndGet());
        space.admin()
                .with("Content-Type", "application/yaml")
                .send("PUT", "", yaml.replace("$ISSUER", space.issuer()))
                .expect(200);
        return space;
    }

    /** A new space from {@code examples/spaces}, as written but for its id and issuer. */
    public TestSpace example(String name) {
        return newSpace(Path.of("..", "examples", "spaces", name + ".yaml"));
    }

    /** The same, from the file that release 0.1 shipped. */
    public TestSpace releasedExample(String name) {
        return newSpace(Path.of("src", "test", "resources", "spaces-0.1", name + ".yaml"));
    }

    private TestSpace newSpace(Path example) {
        try {
            String file = Files.readString(example);
            return newSpace(file.replaceFirst("(?m)^id: .*$", "").replaceFirst("issuer: .*", "issuer: \\$ISSUER"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Creates an admin key with these admin scopes. */
    public Answer adminKey(String... scopes) {
        return space(Space.ADMIN).create("operator", "'scopes': " + Json.tree(scopes));
    }

    @Override
    public void close() {
        node.close();
    }
}

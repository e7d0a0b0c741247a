package dev.keyward.kafka.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.ClusterException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.Feature;
import org.apache.kafka.server.common.MetadataVersion;

/** One KRaft broker and controller on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final String CONTROLLER = "CONTROLLER";

    /**
     * What a new folder is formatted with, and with it the level of every other feature. A folder keeps its version.
     * No earlier broker opens one of a later version, so raising this ends the way back to earlier releases.
     */
    private static final MetadataVersion METADATA_VERSION = MetadataVersion.IBP_4_4_IV2;

    private final KafkaRaftServer server;
    private final int port;

    private EmbeddedBroker(KafkaRaftServer server, int port) {
        this.server = server;
        this.port = port;
    }

    /** Starts a broker on {@code port}, with its controller on the next. */
    public static EmbeddedBroker start(Path directory, int port) {
        return start(directory, port, Uuid.randomUuid().toString(), Map.of());
    }

    /**
     * Starts a broker with some settings replaced, as one of a cluster needs.
     *
     * @param clusterId used if the folder is new
     */
    public static synchronized EmbeddedBroker start(
            Path directory, int port, String clusterId, Map<String, String> overrides) {
        TransactionMarkerPatch.apply();
        AppendSyncPatch.apply();
        // Kafka upper-cases its own settings in the default locale, and in Turkish then does not know them.
        Locale callers = Locale.getDefault();
        Locale.setDefault(Locale.ROOT);
        try {
            Properties config = prepare(directory, port, clusterId, overrides);
            KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(config, false), Time.SYSTEM);
            FailedBrokerShutdown.startOrStop(server);
            return new EmbeddedBroker(server, port);
        } finally {
            Locale.setDefault(callers);
        }
    }

    /** Formats the folder if it is new, and returns the settings with which a {@link BrokerProcess} can use it. */
    public static Properties prepare(Path directory, int port, String clusterId, Map<String, String> overrides) {
        Properties config = config(directory.toAbsolutePath().toString(), port);
        config.putAll(overrides);
        if (!Files.exists(directory.resolve("meta.properties"))) {
            format(config, clusterId);
        }
        return config;
    }

    public String bootstrapServers() {
        return HOST + ":" + port;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    /** Stops a broker that can no longer write. */
    void abandon() {
        FailedBrokerShutdown.atOnce(server);
    }

    private static Properties config(String directory, int port) {
        Properties config = new Properties();
        config.put("process.roles", "broker,controller");
        config.put("node.id", "1");
        config.put("log.dirs", directory);
        config.put(
                "listeners", "PLAINTEXT://" + HOST + ":" + port + "," + CONTROLLER + "://" + HOST + ":" + (port + 1));
        config.put("controller.listener.names", CONTROLLER);
        config.put("controller.quorum.voters", "1@" + HOST + ":" + (port + 1));
        config.put("auto.create.topics.enable", "false");

        // A lone broker has no replica to fall back on. Broker-wide, so that transactions and offsets are synced too.
        config.put("log.flush.interval.messages", "1");
        config.put("offsets.topic.replication.factor", "1");
        config.put("offsets.topic.num.partitions", "1");
        config.put("transaction.state.log.replication.factor", "1");
        config.put("transaction.state.log.min.isr", "1");
        config.put("transaction.state.log.num.partitions", "1");

        // Short waits: for the first write, for the one after a crash, and between one transaction and the next.
        config.put("group.initial.rebalance.delay.ms", "0");
        config.put("group.coordinator.append.linger.ms", "0");
        config.put("add.partitions.to.txn.retry.backoff.ms", "1");
        config.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        config.put("broker.heartbeat.interval.ms", "500");
        config.put("broker.session.timeout.ms", "4000");

        // A small footprint when idle.
        config.put("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
        config.put("log.index.size.max.bytes", Integer.toString(2 << 20));
        config.put("metadata.max.idle.interval.ms", "0");
        config.put("num.network.threads", "2");
        config.put("num.io.threads", "4");
        config.put("background.threads", "2");
        config.put("group.coordinator.threads", "1");
        return config;
    }

    private static void format(Properties config, String clusterId) {
        String directory = config.getProperty("log.dirs");
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setSupportedFeatures(Feature.PRODUCTION_FEATURES)
                    .setReleaseVersion(METADATA_VERSION)
                    .setNodeId(Integer.parseInt(config.getProperty("node.id")))
                    .setClusterId(clusterId)
                    .setControllerListenerName(CONTROLLER)
                    .setMetadataLogDirectory(directory)
                    .addDirectory(directory)
                    .run();
        } catch (Exception e) {
            throw new ClusterException(
                    "Cannot prepare the embedded broker's folder " + directory + ": " + e.getMessage());
        }
    }
}

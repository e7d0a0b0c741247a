package dev.keyward.app.serve;

import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.embedded.EmbeddedBroker;
import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.registry.streams.Registry;
import dev.keyward.verifier.Verifier;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How a node comes by its cluster. */
final class ClusterConnector {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterConnector.class);
    private static final String CONNECTED_BEFORE = "connected";

    private ClusterConnector() {}

    static KafkaSettings settings(ServeFlags flags) {
        return flags.kafka.settings(flags.kafkaPort, flags.partitions, flags.replicationFactor);
    }

    static EmbeddedBroker startBroker(ServeFlags flags) {
        for (int port : List.of(flags.kafkaPort, flags.kafkaPort + 1)) {
            try {
                new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
            } catch (IOException e) {
                throw new CommandFailure(
                        "Cannot listen on 127.0.0.1:" + port
                                + " for the embedded broker: the port is already in use. Stop what holds it, or choose another with --kafka-port.",
                        e);
            }
        }
        return EmbeddedBroker.start(new DataDirectory(flags.dataDir).folder("kafka"), flags.kafkaPort);
    }

    /**
     * Runs a step that needs Kafka. A node that has never reached it is probably misconfigured, and fails. One that has
     * is in an outage, and tries again until it is stopped.
     */
    static <T> T persist(DataDirectory data, BooleanSupplier stopping, Supplier<T> step) {
        for (boolean first = true; ; first = false) {
            try {
                T done = step.get();
                var unused = data.kept(
                        CONNECTED_BEFORE,
                        () -> "This node has reached Kafka before, so it waits out an outage at start.");
                return done;
            } catch (ClusterException e) {
                if (!e.isUnreachable() || !data.has(CONNECTED_BEFORE) || stopping.getAsBoolean()) {
                    throw e;
                }
                if (first) {
                    LOG.warn("{} Trying again until it answers.", e.getMessage());
                }
                LockSupport.parkNanos(Duration.ofMillis(500).toNanos());
            }
        }
    }

    /** The topics that the roles of this process use. */
    static Set<Topic> topics(ServeFlags flags) {
        Set<Topic> topics = EnumSet.noneOf(Topic.class);
        if (flags.has(Role.REGISTRY)) {
            topics.addAll(Registry.TOPICS);
        }
        if (flags.has(Role.API)) {
            topics.addAll(CommandClient.TOPICS);
            topics.addAll(ReadModel.TOPICS);
        }
        if (flags.has(Role.API) || flags.has(Role.VERIFIER)) {
            topics.addAll(Verifier.TOPICS);
        }
        return topics;
    }
}

package dev.keyward.kafka.cluster;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where the cluster is, and how missing topics are created.
 *
 * @param clientConfig given to every client: TLS, SASL, {@code client.rack}
 * @param partitions null follows the topics that exist, or else takes the default
 * @param replicationFactor null takes one replica per broker, up to three
 */
public record KafkaSettings(
        String bootstrapServers,
        Map<String, String> clientConfig,
        String topicPrefix,
        @Nullable Integer partitions,
        @Nullable Integer replicationFactor) {

    public static final String DEFAULT_PREFIX = "keyward.";
    public static final int DEFAULT_PARTITIONS = 4;

    /** Settings for a cluster that needs no credentials, with every default. */
    public static KafkaSettings of(String bootstrapServers) {
        return new KafkaSettings(bootstrapServers, Map.of(), DEFAULT_PREFIX, null, null);
    }

    public String nameOf(Topic topic) {
        return topicPrefix + topic.suffix();
    }

    /** What every client starts from. Settings that a guarantee rests on are laid over this, so no file undoes them. */
    public Map<String, Object> commonConfig() {
        Map<String, Object> config = new HashMap<>();
        // A paused or unplugged broker closes no connection: only these timeouts move a client on to another.
        config.put("request.timeout.ms", "5000");
        config.put("socket.connection.setup.timeout.ms", "2000");
        config.put("socket.connection.setup.timeout.max.ms", "5000");
        // A deposed leader may answer fetches with nothing, and no error: only asking who leads moves a reader on.
        config.put("metadata.max.age.ms", "10000");
        config.put("enable.metrics.push", "false");
        config.put("metric.reporters", "");
        config.putAll(clientConfig);
        // A file that other consumers share may say "latest": a registry with no offsets would skip waiting commands.
        config.remove("auto.offset.reset");
        config.put("bootstrap.servers", bootstrapServers);
        return config;
    }

    /** Leaves out the client settings, which may hold passwords. */
    @Override
    public String toString() {
        return "KafkaSettings[" + bootstrapServers + ", " + topicPrefix + "]";
    }
}

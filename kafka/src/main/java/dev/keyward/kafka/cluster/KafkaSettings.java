package dev.keyward.kafka.cluster;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where the cluster is, and how missing topics are created.
 *
 * @param clientConfig given to every client: TLS, SASL, {@code client.rack}. A name that starts with
 *     {@code topic.} is a setting of the topics that are created instead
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

    private static final String OF_TOPICS = "topic.";

    /** Settings for a cluster that needs no credentials, with every default. */
    public static KafkaSettings of(String bootstrapServers) {
        return new KafkaSettings(bootstrapServers, Map.of(), DEFAULT_PREFIX, null, null);
    }

    public String nameOf(Topic topic) {
        return topicPrefix + topic.suffix();
    }

    /** The operator's settings for new topics. An empty value leaves its setting to the cluster. */
    Map<String, String> topicOverrides() {
        return clientConfig.entrySet().stream()
                .filter(entry -> entry.getKey().startsWith(OF_TOPICS))
                .collect(Collectors.toMap(
                        entry -> entry.getKey().substring(OF_TOPICS.length()),
                        entry -> entry.getValue().strip()));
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
        config.keySet().removeIf(name -> name.startsWith(OF_TOPICS));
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

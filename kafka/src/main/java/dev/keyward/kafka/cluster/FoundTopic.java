package dev.keyward.kafka.cluster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;

/** A topic as the cluster has it, held against what the guarantees need. An operator may have made or changed it. */
record FoundTopic(Topic topic, TopicDescription description, Config config) {
    /** Of both the retention and the age of a segment: a record can stay for their sum, and offsets stay 7 days. */
    private static final Duration LONGEST_FOR_COMMANDS = Duration.ofDays(3);

    private static final Duration SHORTEST_FLEET_RETENTION = Duration.ofDays(31);

    /** Throws a {@link ClusterException} that names the first setting that would break a guarantee. */
    void requireFit() {
        require(
                "cleanup.policy",
                topic.cleanupPolicy(),
                value -> policies(value).equals(policies(topic.cleanupPolicy())));
        require("unclean.leader.election.enable", "false", "false"::equals);
        // A record that one topic takes and the next refuses would fail the registry again at every restart.
        require(
                "max.message.bytes",
                Topic.MAX_RECORD_BYTES + " or more",
                value -> Long.parseLong(value) >= Topic.MAX_RECORD_BYTES);
        if (topic == Topic.COMMANDS) {
            for (String setting : List.of("retention.ms", "segment.ms")) {
                require(setting, "3 days or less", value -> millis(value) <= LONGEST_FOR_COMMANDS.toMillis());
            }
        } else if (topic == Topic.FLEET) {
            require("retention.ms", "31 days or more", value -> millis(value) >= SHORTEST_FLEET_RETENTION.toMillis());
            require("retention.bytes", "-1", "-1"::equals);
            require("message.timestamp.type", "LogAppendTime", "LogAppendTime"::equals);
        }
    }

    /**
     * The settings that leave a guarantee open to bad luck. They are not refused: an operator lowers
     * {@code min.insync.replicas} to write through the loss of two brokers, and nodes must still start then.
     */
    List<String> warnings() {
        int replicas = description.partitions().stream()
                .mapToInt(partition -> partition.replicas().size())
                .min()
                .orElseThrow();
        List<String> warnings = new ArrayList<>();
        belowOwn("min.insync.replicas", replicas, "the loss of one broker can lose acknowledged writes")
                .ifPresent(warnings::add);
        belowOwn("min.compaction.lag.ms", replicas, "a reader that is catching up can miss a record")
                .ifPresent(warnings::add);
        return warnings;
    }

    /** A warning, if the setting is lower than the one that Keyward would have created the topic with. */
    private Optional<String> belowOwn(String setting, int replicas, String consequence) {
        long own = Long.parseLong(topic.config(replicas).getOrDefault(setting, "0"));
        return valueOf(setting)
                .filter(value -> Long.parseLong(value) < own)
                .map(value ->
                        has(setting, value) + ", so " + consequence + ". Set it to " + own + " with kafka-configs.sh.");
    }

    private void require(String setting, String needed, Predicate<String> holds) {
        valueOf(setting).filter(holds.negate()).ifPresent(value -> {
            throw new ClusterException(
                    has(setting, value) + ", and needs " + needed + ". Change the setting with kafka-configs.sh.");
        });
    }

    private Optional<String> valueOf(String setting) {
        return Optional.ofNullable(config.get(setting)).map(ConfigEntry::value);
    }

    private String has(String setting, String value) {
        return "Topic " + description.name() + " has " + setting + "=" + value;
    }

    private static Set<String> policies(String value) {
        return Set.copyOf(Arrays.asList(value.replace(" ", "").split(",", -1)));
    }

    private static long millis(String time) {
        return time.equals("-1") ? Long.MAX_VALUE : Long.parseLong(time);
    }
}

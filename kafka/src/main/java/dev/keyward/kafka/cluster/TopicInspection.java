package dev.keyward.kafka.cluster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;

/**
 * A topic as the cluster has it, or would make it, held against what the guarantees need. An operator may have made or
 * changed it, and a cluster may have put its own settings in place of Keyward's. A setting that the cluster does not
 * show is not judged.
 */
record TopicInspection(Topic topic, String name, int replicas, Map<String, String> config) {
    private static final String COMPACTION_LAG = "min.compaction.lag.ms";
    private static final Duration SHORTEST_RETENTION = Duration.ofDays(1);
    private static final Duration FLEET_RETENTION_FOR_ANY_BOUND = Duration.ofDays(31);

    TopicInspection(Topic topic, TopicDescription description, Config config) {
        this(
                topic,
                description.name(),
                description.partitions().stream()
                        .mapToInt(partition -> partition.replicas().size())
                        .min()
                        .orElseThrow(),
                valuesOf(config));
    }

    static Map<String, String> valuesOf(Config config) {
        return config.entries().stream()
                .filter(entry -> entry.value() != null)
                .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value));
    }

    /** Throws a {@link ClusterException} that names the first setting that would break a guarantee. */
    void requireFit() {
        unfitness().ifPresent(unfit -> {
            throw new ClusterException(
                    "Topic " + name + " has " + unfit + ". Change the setting with kafka-configs.sh.");
        });
    }

    /** The first setting that would break a guarantee, and what it must be. */
    Optional<String> unfitness() {
        Optional<String> ofAny = unless(
                        "cleanup.policy",
                        topic.cleanupPolicy(),
                        value -> policies(value).equals(policies(topic.cleanupPolicy()))
                                || value.equals(topic.singleCleanupPolicy()))
                .or(() -> unless("unclean.leader.election.enable", "false", "false"::equalsIgnoreCase))
                // A record that one topic takes and the next refuses would fail the registry again at every restart.
                .or(() -> unless(
                        "max.message.bytes",
                        Topic.MAX_RECORD_BYTES + " or more",
                        value -> number(value) >= Topic.MAX_RECORD_BYTES));
        return topic != Topic.FLEET && topic != Topic.REPLAYS
                ? ofAny
                : ofAny.or(() -> unlessKeptFor(SHORTEST_RETENTION.toMillis()))
                        .or(() -> unless("retention.bytes", "-1", value -> value.equals("-1") || !deletes()))
                        .or(() -> unless("message.timestamp.type", "LogAppendTime", "LogAppendTime"::equals));
    }

    /** Writers know of a silent verifier only while the fleet topic keeps its last announcement. */
    void requireToOutlast(Duration maxStaleness) {
        long neededMillis = Math.min(maxStaleness.plusHours(1).toMillis(), FLEET_RETENTION_FOR_ANY_BOUND.toMillis());
        unlessKeptFor(neededMillis).ifPresent(unfit -> {
            throw new ClusterException("Topic " + name + " has " + unfit
                    + " for this verifier's staleness bound. Raise the setting, or lower --max-staleness.");
        });
    }

    /** Whether compaction may drop a record before a reader that is catching up has come to it. */
    boolean isCompactedEarly() {
        String own = topic.config(replicas).get(COMPACTION_LAG);
        return own != null && number(config.getOrDefault(COMPACTION_LAG, "0")) < number(own);
    }

    /**
     * The settings that differ from Keyward's own for the worse, and what each changes. None is refused: an operator
     * lowers {@code min.insync.replicas} to write through the loss of two brokers, and nodes must still start then.
     */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        topic.config(replicas).forEach((setting, own) -> {
            String found = config.getOrDefault(setting, own);
            if (!found.equals(own)) {
                consequence(setting, found, own)
                        .ifPresent(consequence -> warnings.add("Topic " + name + " has " + setting + "=" + found
                                + ", so " + consequence + ". Set it to " + own + " with kafka-configs.sh."));
            }
        });
        return warnings;
    }

    private Optional<String> consequence(String setting, String found, String own) {
        return Optional.ofNullable(
                switch (setting) {
                    case "cleanup.policy" -> policies(found).equals(policies(own)) ? null : ofKeepingLonger();
                    case "min.insync.replicas" ->
                        number(found) < number(own) ? "the loss of one broker can lose acknowledged writes" : null;
                    case COMPACTION_LAG ->
                        isCompactedEarly()
                                ? "a reader counts as caught up only at its very end, which can delay confirmations"
                                : null;
                    case "segment.bytes", "segment.ms", "max.compaction.lag.ms" ->
                        number(found) > number(own) ? ofKeepingLonger() : null;
                    case "retention.ms" ->
                        !deletes() ? null : number(found) > number(own) ? ofKeepingLonger() : ofKeepingShorter(found);
                    case "message.timestamp.type" ->
                        "a verifier whose clock is behind has its counts missed at a start";
                    default -> null;
                });
    }

    private String ofKeepingLonger() {
        return topic == Topic.COMMANDS || topic == Topic.LEDGER_CHANGELOG
                ? "sealed secrets stay on the brokers' disks for longer"
                : "old records stay on the brokers' disks for longer";
    }

    private String ofKeepingShorter(String retention) {
        return switch (topic) {
            case COMMANDS -> "a revocation that waits longer than that for a registry is lost";
            case USAGE -> "usage that waits longer than that for a registry is lost";
            case COUNTERS -> "a verifier that starts forgets counts that are older than that";
            case FLEET ->
                number(retention) < FLEET_RETENTION_FOR_ANY_BOUND.toMillis()
                        ? "a verifier starts only if its --max-staleness is an hour less than that"
                        : "a verifier with no staleness bound is forgotten once it has been silent for that long";
            default -> "its records are deleted sooner";
        };
    }

    private Optional<String> unlessKeptFor(long millis) {
        return unless("retention.ms", millis + " or more", value -> number(value) >= millis || !deletes());
    }

    private boolean deletes() {
        return config.getOrDefault("cleanup.policy", "delete").contains("delete");
    }

    private Optional<String> unless(String setting, String needed, Predicate<String> holds) {
        return Optional.ofNullable(config.get(setting))
                .filter(holds.negate())
                .map(value -> setting + "=" + value + ", and needs " + needed);
    }

    private static Set<String> policies(String value) {
        return Set.copyOf(Arrays.asList(value.replace(" ", "").split(",", -1)));
    }

    /** Kafka writes "no limit" as -1. */
    private static long number(String value) {
        return value.equals("-1") ? Long.MAX_VALUE : Long.parseLong(value);
    }
}

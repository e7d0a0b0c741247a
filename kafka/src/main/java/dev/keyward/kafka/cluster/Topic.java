package dev.keyward.kafka.cluster;

import dev.keyward.schemas.fleet.SharedCount;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Every topic, with the settings that it is created with where the cluster allows them. */
public enum Topic {
    /** Short-lived, since a command may hold a sealed secret. */
    COMMANDS("commands", 0, "delete", Map.of("retention.ms", "86400000", "segment.ms", "3600000")),
    EVENTS("events", 0, "compact", Map.of()),
    /**
     * Compacted an hour late. A reader that stops at a watermark could otherwise miss a record, perhaps a revocation,
     * that was dropped for one written after it asked, and so has to read on to the very end.
     */
    STATE(
            "state",
            0,
            "compact",
            Map.of("segment.bytes", "134217728", "segment.ms", "86400000", "min.compaction.lag.ms", "3600000")),
    REPLIES("replies", 0, "delete", Map.of("retention.ms", "3600000", "segment.ms", "3600000")),
    /** A broker holds each segment open, so hourly ones would add files for three days. */
    USAGE("usage", 0, "delete", Map.of("retention.ms", "259200000", "segment.ms", "86400000")),
    USAGE_TOTALS("usage-totals", 0, "compact", Map.of("segment.bytes", "134217728", "segment.ms", "86400000")),
    /**
     * One partition, since the order of all announcements matters. Kept long, since a silent verifier may still answer.
     * Compacted late for the same reason as {@link #STATE}.
     */
    FLEET(
            "fleet",
            1,
            "compact,delete",
            Map.of(
                    "message.timestamp.type", "LogAppendTime",
                    "retention.ms", "31536000000",
                    "retention.bytes", "-1",
                    "min.compaction.lag.ms", "600000",
                    "segment.bytes", "16777216",
                    "segment.ms", "3600000")),
    /** Compacted eagerly, and with short-lived tombstones, so that the hashes of addresses leave the disk. */
    COUNTERS(
            "counters",
            SharedCount.LONGEST_WINDOW_SECONDS.size(),
            "compact,delete",
            Map.of(
                    "message.timestamp.type",
                    "LogAppendTime",
                    "retention.ms",
                    "2764800000",
                    "min.cleanable.dirty.ratio",
                    "0.1",
                    "delete.retention.ms",
                    "3600000",
                    "segment.bytes",
                    "67108864",
                    "segment.ms",
                    "3600000")),
    /** The changelog of the registry's store. It is compacted daily, so that sealed secrets leave the disk. */
    LEDGER_CHANGELOG(
            "registry-ledger-changelog",
            0,
            "compact",
            Map.of("segment.bytes", "134217728", "max.compaction.lag.ms", "86400000")),
    /** The changelog of the store in which usage is added up. */
    TOTALS_CHANGELOG(
            "usage-totals-changelog", 0, "compact", Map.of("segment.bytes", "134217728", "segment.ms", "86400000")),

    /** How far each webhook has come. It is made with the first webhook. One partition, since its order settles who sends. */
    WEBHOOKS(
            "webhooks",
            1,
            "compact",
            Map.of("min.compaction.lag.ms", "600000", "segment.bytes", "16777216", "segment.ms", "3600000")),

    /** What verifiers have charged to balances. One partition, so that all readers agree on which report is a repeat. */
    SPENDING(
            "spending",
            1,
            "delete",
            Map.of(
                    "message.timestamp.type",
                    "LogAppendTime",
                    "retention.ms",
                    "604800000",
                    "retention.bytes",
                    "-1",
                    "segment.ms",
                    "86400000")),

    /**
     * The changelog of the store in which spending is added up, which starting verifiers read. Compacted late for the
     * same reason as {@link #STATE}, but only a little, since a busy account has many records a second.
     */
    SPENDING_TOTALS(
            "spending-totals-changelog",
            1,
            "compact",
            Map.of(
                    "min.compaction.lag.ms",
                    "120000",
                    "min.cleanable.dirty.ratio",
                    "0.2",
                    "segment.bytes",
                    "67108864",
                    "segment.ms",
                    "3600000")),

    /**
     * Made only when a space asks for it. Its order decides which attempt at a write reaches the API. Every proxy reads
     * all of it, so more partitions would carry no more.
     */
    REPLAYS(
            "replays",
            1,
            "delete",
            Map.of(
                    "message.timestamp.type", "LogAppendTime",
                    "retention.ms", "90000000",
                    "retention.bytes", "-1",
                    "segment.bytes", "134217728",
                    "segment.ms", "3600000"));

    /** The topics of credits. They are made with the first balance, so an installation without any needs no rights to them. */
    public static final Set<Topic> OF_CREDITS = Set.of(SPENDING, SPENDING_TOTALS);

    /** Room for the largest space file, which grows when its defaults are filled in. */
    public static final int MAX_RECORD_BYTES = 4 * 1024 * 1024;

    private final String suffix;
    private final int fixedPartitions;
    private final String cleanupPolicy;

    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
    private final Map<String, String> config;

    Topic(String suffix, int fixedPartitions, String cleanupPolicy, Map<String, String> config) {
        this.suffix = suffix;
        this.fixedPartitions = fixedPartitions;
        this.cleanupPolicy = cleanupPolicy;
        this.config = config;
    }

    /** Whether old records are deleted, so that a slow reader may find its position gone. */
    public boolean expires() {
        return cleanupPolicy.contains("delete");
    }

    String suffix() {
        return suffix;
    }

    /** Whether it has the installation's partition count, rather than one of its own. */
    boolean isCoPartitioned() {
        return fixedPartitions == 0;
    }

    int partitions(int installationPartitions) {
        return isCoPartitioned() ? installationPartitions : fixedPartitions;
    }

    String cleanupPolicy() {
        return cleanupPolicy;
    }

    /** The one policy that also keeps the guarantees, for a cluster that does not combine two. */
    String singleCleanupPolicy() {
        return switch (this) {
            case FLEET -> "compact";
            case COUNTERS -> "delete";
            default -> cleanupPolicy;
        };
    }

    Map<String, String> config(int replicationFactor) {
        Map<String, String> all = new TreeMap<>(config);
        all.put("cleanup.policy", cleanupPolicy);
        all.put("max.message.bytes", Integer.toString(MAX_RECORD_BYTES));
        all.put("unclean.leader.election.enable", "false");
        all.put("min.insync.replicas", replicationFactor >= 3 ? "2" : "1");
        return all;
    }
}

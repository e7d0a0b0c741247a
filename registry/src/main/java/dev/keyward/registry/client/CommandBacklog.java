package dev.keyward.registry.client;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How long commands have waited for a registry. One that waits until its topic drops it is lost, though it may be a
 * revocation, and with no registry running only an api node can tell.
 *
 * <p>The registries' committed offsets show every node's commands, also those from before this one started. A Kafka
 * user that may not see them still knows which of its own commands got no reply.
 */
final class CommandBacklog {
    static final Duration LOOK_EVERY = Duration.ofSeconds(5);

    private static final Logger LOG = LoggerFactory.getLogger(CommandBacklog.class);
    private static final Duration PAUSE_WHEN_DENIED = Duration.ofMinutes(10);

    /** A command at this offset was undecided at this time. */
    private record Waiting(long offset, long sinceNanos) {}

    private final Cluster cluster;
    private final String group;
    private final Map<Integer, Waiting> undecided = new ConcurrentHashMap<>();
    private final Map<Integer, Long> unansweredSinceNanos = new ConcurrentHashMap<>();
    private long nextLookNanos = System.nanoTime();
    private boolean warned;

    CommandBacklog(Cluster cluster, String group) {
        this.cluster = cluster;
        this.group = group;
    }

    /** The longest wait, counted from when this node first knew of it. */
    Duration longestWait() {
        long nowNanos = System.nanoTime();
        return Duration.ofNanos(Stream.concat(
                        undecided.values().stream().map(Waiting::sinceNanos), unansweredSinceNanos.values().stream())
                .mapToLong(since -> Math.max(0, nowNanos - since))
                .max()
                .orElse(0));
    }

    /** Notes a command that is about to be sent. What it returns takes that back. */
    Runnable sending(int partition) {
        long nowNanos = System.nanoTime();
        unansweredSinceNanos.putIfAbsent(partition, nowNanos);
        return () -> unansweredSinceNanos.remove(partition, nowNanos);
    }

    /** Any reply shows that a registry is at work on its partition. */
    void replied(int partition) {
        unansweredSinceNanos.remove(partition);
    }

    void look() {
        long nowNanos = System.nanoTime();
        if (nowNanos - nextLookNanos < 0) {
            return;
        }
        try {
            Offsets end = cluster.await(cluster.highWatermarks(Topic.COMMANDS));
            Offsets decided = GroupProgress.of(cluster, group, Topic.COMMANDS);
            for (int partition = 0; partition < cluster.partitions(Topic.COMMANDS); partition++) {
                long next = decided.get(partition);
                if (next >= end.get(partition)) {
                    undecided.remove(partition);
                    // Also a command whose reply this node never saw.
                    unansweredSinceNanos.computeIfPresent(
                            partition,
                            (same, since) -> nowNanos - since > CommandClient.DELIVERY.toNanos() ? null : since);
                } else {
                    undecided.merge(
                            partition,
                            new Waiting(end.get(partition) - 1, nowNanos),
                            (earlier, newest) -> earlier.offset() >= next ? earlier : newest);
                }
            }
        } catch (ClusterException e) {
            if (GroupProgress.isDenial(e)) {
                denied(nowNanos);
            }
        }
    }

    private void denied(long nowNanos) {
        undecided.clear();
        nextLookNanos = nowNanos + PAUSE_WHEN_DENIED.toNanos();
        if (!warned) {
            warned = true;
            LOG.warn(
                    "This Kafka user may not describe group {}, so keyward_command_wait_seconds covers only what this"
                            + " node has sent since it started. See docs/reference/kafka-acls.md.",
                    group);
        }
    }
}

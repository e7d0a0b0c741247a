package dev.keyward.registry.client;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.registry.streams.Registry;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether the usage that verifiers have reported has come through the registries to this node. For one thread. */
public final class UsageBacklog {
    private static final Logger LOG = LoggerFactory.getLogger(UsageBacklog.class);
    private static final Duration MAX_LAG = Duration.ofSeconds(30);
    private static final Duration PAUSE_WHEN_DENIED = Duration.ofMinutes(10);

    /** Where the usage topic ended at a time. Under traffic the registries never reach its present end. */
    private record Mark(Offsets end, long atNanos) {}

    private final Cluster cluster;
    private final ReadModel reads;
    private @Nullable Mark mark;
    private long nextLookNanos = System.nanoTime();

    public UsageBacklog(Cluster cluster, ReadModel reads) {
        this.cluster = cluster;
        this.reads = reads;
    }

    /** True once the read model has all that was reported by the first call since the last true, if that is recent. */
    public boolean isCleared() throws InterruptedException {
        long nowNanos = System.nanoTime();
        if (nowNanos - nextLookNanos < 0) {
            return false;
        }
        String group = Registry.usageGroup(cluster.settings());
        try {
            if (mark == null || nowNanos - mark.atNanos() > MAX_LAG.toNanos()) {
                mark = new Mark(cluster.await(cluster.highWatermarks(Topic.USAGE)), nowNanos);
            }
            if (GroupProgress.of(cluster, group, Topic.USAGE).reaches(mark.end())
                    && reads.awaitTotals(cluster.await(cluster.highWatermarks(Topic.USAGE_TOTALS)))) {
                mark = null;
                return true;
            }
        } catch (ClusterException e) {
            if (GroupProgress.isDenial(e)) {
                nextLookNanos = nowNanos + PAUSE_WHEN_DENIED.toNanos();
                LOG.warn(
                        "This Kafka user may not describe group {}, so no idle key is disabled. See docs/reference/kafka-acls.md.",
                        group);
            }
        }
        return false;
    }
}

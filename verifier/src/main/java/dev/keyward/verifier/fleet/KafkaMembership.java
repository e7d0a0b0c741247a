package dev.keyward.verifier.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.schemas.fleet.Announcement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** A {@link Membership}'s way to a real cluster. Closing it leaves the fleet, so answering must have ended by then. */
public final class KafkaMembership implements Membership.Link, AutoCloseable {
    private final Cluster cluster;
    private final PastRuns runs;
    private final Consumer<Throwable> onFailure;
    private final Producer<byte[], byte[]> producer;
    private final RequirementReader requirements;

    public KafkaMembership(Cluster cluster, PastRuns runs, Consumer<Throwable> onFailure) {
        this.cluster = cluster;
        this.runs = runs;
        this.onFailure = onFailure;
        this.producer = cluster.producer("fleet", Duration.ZERO, Duration.ofSeconds(5));
        this.requirements = new RequirementReader(cluster, onFailure);
    }

    @Override
    public CompletableFuture<Long> announce(Announcement announcement) {
        List<String> earlier = runs.earlier();
        if (!earlier.isEmpty()) {
            var unused = CompletableFuture.allOf(
                            earlier.stream().map(run -> send(run, null)).toArray(CompletableFuture<?>[]::new))
                    .thenRun(runs::earlierHaveLeft);
        }
        return send(announcement.run(), Announcement.CODEC.encode(announcement));
    }

    /** Offsets mean something only within one topic, so each answer is followed by a test that it is the same one. */
    @Override
    public CompletableFuture<Offsets> highWatermarks() {
        return cluster.highWatermarks(Topic.STATE)
                .thenCompose(watermarks -> cluster.isUnchanged(Topic.STATE).thenApply(unchanged -> {
                    if (!unchanged) {
                        ClusterException replaced = new ClusterException("Topic " + cluster.name(Topic.STATE)
                                + " was replaced or given more partitions. Restart this node.");
                        onFailure.accept(replaced);
                        throw replaced;
                    }
                    return watermarks;
                }));
    }

    @Override
    public CompletableFuture<Offsets> requiredBelow(long offset) {
        return requirements.below(offset);
    }

    @Override
    public void close() {
        var unused = send(runs.current(), null);
        producer.close(Duration.ofSeconds(3));
        requirements.close();
    }

    private CompletableFuture<Long> send(String run, byte @Nullable [] value) {
        return RecordSender.append(
                producer, new ProducerRecord<>(cluster.name(Topic.FLEET), 0, run.getBytes(UTF_8), value));
    }
}

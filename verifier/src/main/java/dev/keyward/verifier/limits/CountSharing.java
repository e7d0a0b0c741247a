package dev.keyward.verifier.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.fleet.CountBatch;
import dev.keyward.schemas.fleet.QuotaPassed;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.fleet.WindowId;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries a {@link Limiter}'s counts to and from the {@code counters} topic. Cut off from it, the limiter goes on alone. */
public final class CountSharing {
    private static final Logger LOG = LoggerFactory.getLogger(CountSharing.class);
    private static final Duration HEARTBEAT_EVERY = Duration.ofSeconds(10);
    private static final long PEER_SILENT_AFTER_MILLIS = 35_000;

    /** A notice whose window ended longer ago is of no use to anyone. */
    private static final Duration NOTICES_MATTER_FOR = Duration.ofDays(1);

    private final String run;
    private final Limiter limiter;
    private final String topic;
    private final Producer<byte[], byte[]> producer;
    private final Map<String, Long> peersHeardAtMillis = new ConcurrentHashMap<>();
    private final QuotaInbox inbox;
    private final Offsets endAtStart;
    private final TopicTail tail;

    /** Starts sharing. Closing {@code resources} shares what is still untold. */
    public CountSharing(
            Cluster cluster,
            String run,
            Limiter limiter,
            QuotaInbox inbox,
            ResourceStack resources,
            Consumer<Throwable> onFailure) {
        this.run = run;
        this.limiter = limiter;
        this.inbox = inbox;
        this.topic = cluster.name(Topic.COUNTERS);
        this.producer = cluster.producer("counters", Duration.ofMillis(500), Duration.ofSeconds(10));
        resources.onClose(() -> producer.close(Duration.ofSeconds(2)));
        this.endAtStart = cluster.await(cluster.highWatermarks(Topic.COUNTERS));
        this.tail = resources.add(new TopicTail(
                cluster,
                Topic.COUNTERS,
                startOfOpenWindows(cluster, endAtStart),
                (records, reached) -> records.forEach(this::learn),
                onFailure));
        tail.start();
        CountPublisher publisher = new CountPublisher(run, limiter, this::send);
        long beganNanos = System.nanoTime();
        resources.onClose(() -> publisher.finish(System.currentTimeMillis()));
        resources.repeat(
                "keyward-counts",
                CountPublisher.TICK,
                () -> publisher.tick(System.currentTimeMillis(), (System.nanoTime() - beganNanos) / 1_000_000));
        resources.repeat("keyward-counts-heartbeat", HEARTBEAT_EVERY, this::heartbeat);
    }

    /** Whether the counts from before this run have been read. */
    public boolean isLoaded() {
        return tail.position().reaches(endAtStart);
    }

    private static Offsets startOfOpenWindows(Cluster cluster, Offsets end) {
        long nowMillis = System.currentTimeMillis();
        Offsets start = cluster.await(cluster.offsets(
                Topic.COUNTERS,
                partition -> partition == WindowId.LASTING_PARTITION
                        ? OffsetSpec.earliest()
                        : OffsetSpec.forTimestamp(
                                nowMillis - (SharedCount.LONGEST_WINDOW_SECONDS.get(partition) + 10) * 1000L)));
        return new Offsets(IntStream.range(0, end.byPartition().size())
                .mapToObj(partition -> start.get(partition) < 0 ? end.get(partition) : start.get(partition))
                .toList());
    }

    private void learn(ConsumerRecord<byte[], byte[]> record) {
        String key = record.key() == null ? null : new String(record.key(), UTF_8);
        if (key == null || record.value() == null || key.startsWith(run)) {
            return;
        }
        try {
            if (CountBatch.isOne(record.value())) {
                limiter.tables.learn(
                        CountBatch.runOf(record.key()), CountBatch.decode(record.value()), System.currentTimeMillis());
            } else if (key.startsWith(QuotaPassed.KEY_PREFIX)) {
                learn(QuotaPassed.CODEC.decode(record.value()));
            } else {
                learn(SharedCount.CODEC.decode(record.value()));
            }
        } catch (UnreadableRecordException e) {
            LOG.warn(
                    "Skipped offset {} of {}, partition {}: {}",
                    record.offset(),
                    topic,
                    record.partition(),
                    e.getMessage());
        }
    }

    private void learn(SharedCount count) {
        limiter.tables.learn(count, System.currentTimeMillis());
        if (count.subject().isEmpty() && peersHeardAtMillis.put(count.run(), System.currentTimeMillis()) == null) {
            limiter.setFleetSize(1 + peersHeardAtMillis.size());
        }
    }

    private void learn(QuotaPassed passed) {
        if (passed.resetAt().isAfter(Instant.now().minus(NOTICES_MATTER_FOR))) {
            inbox.add(passed);
        }
    }

    private void heartbeat() {
        long nowMillis = System.currentTimeMillis();
        SharedCount beat = SharedCount.heartbeat(run);
        var unused = send(beat.partition(), beat.recordKey(), SharedCount.CODEC.encode(beat));
        peersHeardAtMillis.values().removeIf(heardAt -> nowMillis - heardAt > PEER_SILENT_AFTER_MILLIS);
        limiter.setFleetSize(1 + peersHeardAtMillis.size());
    }

    private CompletableFuture<Void> send(int partition, byte[] key, byte[] value) {
        return RecordSender.send(producer, new ProducerRecord<>(topic, partition, key, value));
    }
}

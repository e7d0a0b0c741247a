package dev.keyward.verifier.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.fleet.SharedCount;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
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
    private static final Duration SHARE_EVERY = Duration.ofMillis(50);
    private static final Duration HEARTBEAT_EVERY = Duration.ofSeconds(10);
    private static final long PEER_SILENT_AFTER_MILLIS = 35_000;
    private static final Duration LAST_SHARING = Duration.ofSeconds(3);
    private static final int MAX_UNACKNOWLEDGED = 20_000;

    /** A sweep starts this often, and is spread over that time. */
    private static final Duration SWEEP_EVERY = Duration.ofSeconds(10);

    private static final int MIN_SWEPT_AT_ONCE = 1_000;

    private final String run;
    private final Limiter limiter;
    private final String topic;
    private final Producer<byte[], byte[]> producer;
    private final Map<String, Long> peersHeardAtMillis = new ConcurrentHashMap<>();
    private final AtomicInteger unacknowledged = new AtomicInteger();
    private final Offsets endAtStart;
    private final TopicTail tail;
    private Limiter.Sweep sweep;
    private long sweepBeganNanos = System.nanoTime();

    /** Starts sharing. Closing {@code resources} shares what is still untold. */
    public CountSharing(
            Cluster cluster, String run, Limiter limiter, ResourceStack resources, Consumer<Throwable> onFailure) {
        this.run = run;
        this.limiter = limiter;
        this.sweep = limiter.sweep(Limiter.SHORT_WINDOW_SECONDS);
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
        resources.onClose(this::shareTheRest);
        resources.repeat("keyward-counts", SHARE_EVERY, () -> {
            sweepSome();
            var unused = share(MAX_UNACKNOWLEDGED);
        });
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
                partition -> OffsetSpec.forTimestamp(
                        nowMillis - (SharedCount.LONGEST_WINDOW_SECONDS.get(partition) + 10) * 1000L)));
        return new Offsets(IntStream.range(0, end.byPartition().size())
                .mapToObj(partition -> start.get(partition) < 0 ? end.get(partition) : start.get(partition))
                .toList());
    }

    private void learn(ConsumerRecord<byte[], byte[]> record) {
        if (record.key() == null || record.value() == null || new String(record.key(), UTF_8).startsWith(run)) {
            return;
        }
        try {
            SharedCount count = SharedCount.CODEC.decode(record.value());
            limiter.learn(count, System.currentTimeMillis());
            if (count.subject().isEmpty() && peersHeardAtMillis.put(count.run(), System.currentTimeMillis()) == null) {
                limiter.setFleetSize(1 + peersHeardAtMillis.size());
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

    private void heartbeat() {
        long nowMillis = System.currentTimeMillis();
        var unused = send(SharedCount.heartbeat(run));
        peersHeardAtMillis.values().removeIf(heardAt -> nowMillis - heardAt > PEER_SILENT_AFTER_MILLIS);
        limiter.setFleetSize(1 + peersHeardAtMillis.size());
    }

    private void sweepSome() {
        if (sweep.isDone() && System.nanoTime() - sweepBeganNanos >= SWEEP_EVERY.toNanos()) {
            sweep = limiter.sweep(Limiter.SHORT_WINDOW_SECONDS);
            sweepBeganNanos = System.nanoTime();
        }
        long steps = SWEEP_EVERY.toMillis() / SHARE_EVERY.toMillis();
        sweep.advance(Math.max(MIN_SWEPT_AT_ONCE, sweep.windows / steps), System.currentTimeMillis());
    }

    /** Gives up once the producer takes no more, or after a while. */
    private void shareTheRest() {
        long beganNanos = System.nanoTime();
        Limiter.Sweep last = limiter.sweep(0);
        do {
            last.advance(MAX_UNACKNOWLEDGED, System.currentTimeMillis());
        } while (share(Integer.MAX_VALUE) && !last.isDone() && System.nanoTime() - beganNanos < LAST_SHARING.toNanos());
    }

    /** Returns false if the producer refused a count. */
    private boolean share(int maxUnacknowledged) {
        while (unacknowledged.get() < maxUnacknowledged) {
            SharedCount count = limiter.nextToShare();
            if (count == null) {
                break;
            }
            unacknowledged.incrementAndGet();
            CompletableFuture<Void> sent = send(count).whenComplete((done, failure) -> {
                unacknowledged.decrementAndGet();
                if (failure != null) {
                    limiter.shareAgain(count);
                }
            });
            if (sent.isCompletedExceptionally()) {
                return false;
            }
        }
        return true;
    }

    private CompletableFuture<Void> send(SharedCount count) {
        return RecordSender.send(
                producer,
                new ProducerRecord<>(topic, count.partition(), count.recordKey(), SharedCount.CODEC.encode(count)));
    }
}

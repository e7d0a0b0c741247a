package dev.keyward.verifier.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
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
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes the counts of anonymous callers off the {@code counters} topic once their window has ended, since an address is
 * personal data even as a hash. It reads the topic from its start, and so also finds what dead runs have left. Where
 * no space limits anonymous callers, it never reads.
 */
public final class AddressEraser {
    private static final Logger LOG = LoggerFactory.getLogger(AddressEraser.class);
    private static final Duration PAUSE = Duration.ofSeconds(2);

    /** Other verifiers' clocks may be behind. */
    private static final int OWN_AFTER_SECONDS = 2;

    /** A run that lives erases its own first. */
    private static final int OTHERS_AFTER_SECONDS = 30;

    /** Beyond this a count is erased at once. Running verifiers have it by then, and only one that starts misses it. */
    private static final int MAX_WAITING = 200_000;

    private static final String IN_KEY = "/" + SharedCount.ADDRESS;

    private record Waiting(int partition, long dueSeconds) {}

    private record Reading(TopicTail tail, Offsets endAtStart, Producer<byte[], byte[]> producer) {}

    private final Cluster cluster;
    private final String run;
    private final BooleanSupplier needed;
    private final Consumer<Throwable> onFailure;
    private final ResourceStack opened = new ResourceStack();
    private final ConcurrentHashMap<String, Waiting> waiting = new ConcurrentHashMap<>();
    private @Nullable Reading reading;

    private AddressEraser(Cluster cluster, String run, BooleanSupplier needed, Consumer<Throwable> onFailure) {
        this.cluster = cluster;
        this.run = run;
        this.needed = needed;
        this.onFailure = onFailure;
    }

    /** Starts an eraser, which begins its work once it is {@code needed}. */
    public static void start(
            Cluster cluster,
            String run,
            BooleanSupplier needed,
            ResourceStack resources,
            Consumer<Throwable> onFailure) {
        AddressEraser eraser = new AddressEraser(cluster, run, needed, onFailure);
        resources.add(eraser.opened);
        resources.repeat("keyward-address-eraser", PAUSE, eraser::work);
    }

    private void work() {
        if (reading == null) {
            reading = needed.getAsBoolean() ? open() : null;
        } else if (reading.tail().position().reaches(reading.endAtStart())) {
            // Before that, the tombstone of a count may be yet to come.
            eraseDue(reading.producer());
        }
    }

    private @Nullable Reading open() {
        try {
            Offsets start = cluster.await(cluster.offsets(Topic.COUNTERS, partition -> OffsetSpec.earliest()));
            Offsets end = cluster.await(cluster.highWatermarks(Topic.COUNTERS));
            Producer<byte[], byte[]> producer =
                    cluster.producer("address-eraser", Duration.ofSeconds(1), Duration.ofSeconds(10));
            opened.onClose(() -> producer.close(Duration.ZERO));
            TopicTail tail = opened.add(new TopicTail(
                    cluster,
                    Topic.COUNTERS,
                    start,
                    (records, reached) -> records.forEach(record -> note(record, producer)),
                    onFailure));
            tail.start();
            return new Reading(tail, end, producer);
        } catch (ClusterException outage) {
            LOG.debug("Cannot read the counts yet. {}", outage.getMessage());
            return null;
        }
    }

    private void note(ConsumerRecord<byte[], byte[]> record, Producer<byte[], byte[]> producer) {
        String key = record.key() == null ? "" : new String(record.key(), UTF_8);
        if (record.value() == null) {
            waiting.remove(key);
            return;
        }
        SharedCount count = key.contains(IN_KEY) ? countIn(record) : null;
        if (count == null || !count.isOfAddress()) {
            return;
        }
        if (waiting.size() >= MAX_WAITING && !waiting.containsKey(key)) {
            var unused = erase(producer, key, record.partition());
            return;
        }
        int after = count.run().equals(run) ? OWN_AFTER_SECONDS : OTHERS_AFTER_SECONDS;
        waiting.put(key, new Waiting(record.partition(), count.windowStart() + count.windowSeconds() + after));
    }

    /** A count waits until its tombstone has been read, so one that is lost is sent again. */
    private void eraseDue(Producer<byte[], byte[]> producer) {
        long nowSeconds = System.currentTimeMillis() / 1000;
        for (Map.Entry<String, Waiting> entry : waiting.entrySet()) {
            Waiting count = entry.getValue();
            if (count.dueSeconds() <= nowSeconds
                    && waiting.replace(
                            entry.getKey(), count, new Waiting(count.partition(), nowSeconds + OTHERS_AFTER_SECONDS))
                    && erase(producer, entry.getKey(), count.partition()).isCompletedExceptionally()) {
                return;
            }
        }
    }

    private CompletableFuture<Void> erase(Producer<byte[], byte[]> producer, String key, int partition) {
        return RecordSender.send(
                producer, new ProducerRecord<>(cluster.name(Topic.COUNTERS), partition, key.getBytes(UTF_8), null));
    }

    private static @Nullable SharedCount countIn(ConsumerRecord<byte[], byte[]> record) {
        try {
            return SharedCount.CODEC.decode(record.value());
        } catch (UnreadableRecordException loggedByCountSharing) {
            return null;
        }
    }
}

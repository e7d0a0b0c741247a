package dev.keyward.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.webhooks.DeliveryAttempt;
import dev.keyward.schemas.webhooks.DeliveryProgress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The topic {@code webhooks}, through which api nodes share how far each webhook has come and agree on who sends.
 *
 * <pre>
 * id         DeliveryProgress. It counts only if its revision is above the last that counted
 * id/test    the DeliveryAttempt of the latest test
 * alive      a Beat, which every node writes again and again
 * </pre>
 *
 * One sender spares a receiver repeats, but no guarantee rests on it: each sender goes on in order from a place below
 * which all was delivered. So no clocks are compared between nodes, and a paused node can do no harm.
 */
final class ProgressLog implements AutoCloseable {
    static final JsonCodec<Beat> BEATS = new JsonCodec<>(Beat.class);
    static final String ALIVE = "alive";

    private static final Logger LOG = LoggerFactory.getLogger(ProgressLog.class);
    private static final String TEST = "/test";
    private static final Duration WAIT = Duration.ofSeconds(5);
    private static final long BEAT_NANOS = Duration.ofSeconds(2).toNanos();
    private static final long LEASE_NANOS = Duration.ofSeconds(8).toNanos();

    /** A run is alive. Only that run reads {@code sentNanos}, which is of its own clock. */
    @Since(2)
    record Beat(String run, long sentNanos) {}

    private final String run = Base32.random(16);
    private final ResourceStack resources;
    private final String topic;
    private final Producer<byte[], byte[]> producer;
    private final TopicTail tail;
    private final Offsets endAtStart;
    private final Map<String, DeliveryProgress> progress = new ConcurrentHashMap<>();
    private final Map<String, DeliveryAttempt> tests = new ConcurrentHashMap<>();
    private final Map<String, Long> heardNanos = new ConcurrentHashMap<>();
    private final long openedNanos = System.nanoTime();
    private long sentNanos = openedNanos - BEAT_NANOS;

    /** When the latest beat that has come back was sent. All that others had written by then has been read. */
    private volatile long echoedNanos = openedNanos - LEASE_NANOS;

    private volatile boolean broken;

    private ProgressLog(KafkaSettings settings, ResourceStack resources) {
        this.resources = resources;
        Cluster cluster = resources.add(Cluster.connect(settings, Set.of(Topic.WEBHOOKS)));
        this.topic = cluster.name(Topic.WEBHOOKS);
        Producer<byte[], byte[]> opened = cluster.producer("webhooks", Duration.ofSeconds(2), WAIT);
        this.producer = opened;
        resources.onClose(() -> opened.close(Duration.ofSeconds(1)));
        this.endAtStart = cluster.await(cluster.highWatermarks(Topic.WEBHOOKS));
        this.tail = resources.add(new TopicTail(
                cluster, Topic.WEBHOOKS, Offsets.zero(1), (records, reached) -> records.forEach(this::read), cause -> {
                    LOG.error("Reading the webhooks' progress has failed, and will start again.", cause);
                    broken = true;
                }));
        tail.start();
    }

    /** Makes the topic if it is missing. Throws {@link ClusterException}. */
    static ProgressLog open(KafkaSettings settings) {
        return ResourceStack.build(resources -> new ProgressLog(settings, resources));
    }

    boolean isBroken() {
        return broken;
    }

    /** Waits briefly for what the topic held at the start. */
    boolean awaitLoaded() throws InterruptedException {
        return tail.awaitPosition(endAtStart, Duration.ofSeconds(2));
    }

    @Nullable
    DeliveryProgress progress(String id) {
        return progress.get(id);
    }

    @Nullable
    DeliveryAttempt lastTest(String id) {
        return tests.get(id);
    }

    /** Says that this node is alive, if that is due. One thread calls it. */
    void beat() {
        long nowNanos = System.nanoTime();
        if (nowNanos - sentNanos >= BEAT_NANOS) {
            sentNanos = nowNanos;
            var unused = RecordSender.send(producer, record(ALIVE, BEATS.encode(new Beat(run, nowNanos))));
            heardNanos.values().removeIf(heard -> echoedNanos - heard > LEASE_NANOS);
        }
    }

    /** Whether this node is the one to send. */
    boolean holds(String id) {
        return isInTouch() && isOurs(progress.get(id));
    }

    /** Whether this node may take the webhook: it has no holder that was heard of lately. */
    boolean isFree(String id) {
        DeliveryProgress known = progress.get(id);
        String holder = known == null ? null : known.holder();
        return isInTouch()
                && (holder == null
                        || holder.equals(run)
                        || echoedNanos - heardNanos.getOrDefault(holder, openedNanos) > LEASE_NANOS);
    }

    /** Stores the progress as this node's, and gives it as stored. Null if another node came first, or Kafka did not answer. */
    @Nullable
    DeliveryProgress store(String id, DeliveryProgress next) throws InterruptedException {
        DeliveryProgress ours = next.heldBy(run, next.revision() + 1);
        return append(id, DeliveryProgress.CODEC.encode(ours)) && isOurs(progress.get(id)) ? ours : null;
    }

    /** Stores the progress, and lets any node go on from it at once. */
    void release(String id, DeliveryProgress last) {
        var unused = RecordSender.send(
                producer, record(id, DeliveryProgress.CODEC.encode(last.heldBy(null, last.revision() + 1))));
    }

    void storeTest(String id, DeliveryAttempt attempt) throws InterruptedException {
        var unused = append(id + TEST, DeliveryAttempt.CODEC.encode(attempt));
    }

    void forget(String id) {
        var unused = RecordSender.send(producer, record(id, null));
        var unusedToo = RecordSender.send(producer, record(id + TEST, null));
    }

    @Override
    public void close() {
        resources.close();
    }

    private boolean isInTouch() {
        return System.nanoTime() - echoedNanos < LEASE_NANOS;
    }

    private boolean isOurs(@Nullable DeliveryProgress known) {
        return known != null && run.equals(known.holder());
    }

    private boolean append(String key, byte[] value) throws InterruptedException {
        try {
            long offset = RecordSender.append(producer, record(key, value)).get(WAIT.toMillis(), TimeUnit.MILLISECONDS);
            return tail.awaitPosition(new Offsets(List.of(offset + 1)), WAIT);
        } catch (ExecutionException | TimeoutException e) {
            return false;
        }
    }

    private ProducerRecord<byte[], byte[]> record(String key, byte @Nullable [] value) {
        return new ProducerRecord<>(topic, 0, key.getBytes(UTF_8), value);
    }

    private void read(ConsumerRecord<byte[], byte[]> record) {
        String key = new String(record.key(), UTF_8);
        byte[] value = record.value();
        if (key.equals(ALIVE)) {
            Beat beat = BEATS.decode(value);
            heardNanos.put(beat.run(), System.nanoTime());
            if (beat.run().equals(run)) {
                echoedNanos = beat.sentNanos();
            }
        } else if (key.endsWith(TEST)) {
            tests.compute(
                    key.substring(0, key.length() - TEST.length()),
                    (id, before) -> value == null ? null : DeliveryAttempt.CODEC.decode(value));
        } else if (value == null) {
            progress.remove(key);
        } else {
            progress.merge(key, DeliveryProgress.CODEC.decode(value), (known, next) -> next.orLater(known));
        }
    }
}

package dev.keyward.registry.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.registry.archive.audit.ChainLink;
import dev.keyward.schemas.events.EventCodec;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Fills empty topics, and then proves that they hold what it sent and nothing else. */
final class TopicLoader implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Cluster cluster;
    private final Producer<byte[], byte[]> producer;
    private final Map<Topic, Long> sent = new EnumMap<>(Topic.class);
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    TopicLoader(Cluster cluster, Set<Topic> topics) {
        this.cluster = cluster;
        this.producer = cluster.producer("loader", PATIENCE, PATIENCE);
        topics.forEach(topic -> sent.put(topic, 0L));
    }

    void send(Topic topic, int partition, byte[] key, byte[] value) {
        send(topic, new ProducerRecord<>(cluster.name(topic), partition, key, value));
    }

    /** The record gets the event's time, so that consumers can still seek by it. A broker refuses one in the future. */
    void sendEvent(byte[] stored) {
        ChainLink link = ChainLink.of(stored);
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                cluster.name(Topic.EVENTS),
                link.chain().partition(cluster.partitions(Topic.EVENTS)),
                Math.min(link.time().toEpochMilli(), System.currentTimeMillis()),
                link.id().getBytes(UTF_8),
                stored);
        record.headers().add("content-type", EventCodec.CONTENT_TYPE.getBytes(UTF_8));
        send(Topic.EVENTS, record);
    }

    long sent(Topic topic) {
        return sent.getOrDefault(topic, 0L);
    }

    void finish() {
        producer.flush();
        requireNoFailure();
        sent.forEach((topic, count) -> {
            long held = cluster.await(cluster.highWatermarks(topic)).byPartition().stream()
                    .mapToLong(Long::longValue)
                    .sum();
            if (held != count || !cluster.await(cluster.isUnchanged(topic))) {
                throw new ArchiveException(
                        "Something else has changed topic " + cluster.name(topic) + " meanwhile: it has " + held
                                + " records, and was sent " + count + ". Stop that, and run this command again.");
            }
        });
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private void send(Topic topic, ProducerRecord<byte[], byte[]> record) {
        requireNoFailure();
        sent.merge(topic, 1L, Long::sum);
        var unused = producer.send(record, (metadata, refused) -> failure.compareAndSet(null, refused));
    }

    private void requireNoFailure() {
        Exception refused = failure.get();
        if (refused != null) {
            throw ClusterException.from(cluster.settings(), refused);
        }
    }
}

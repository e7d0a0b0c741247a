package dev.keyward.registry.archive;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.registry.archive.audit.ChainLink;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads a topic from its beginning, with its partitions merged by time, holding one fetch of each. */
final class TopicReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);
    /** Longer than an open transaction can hold a reader up. */
    private static final Duration LONGEST_STALL = Duration.ofSeconds(60);

    private record Timed(Instant time, ConsumerRecord<byte[], byte[]> record) {}

    private final Cluster cluster;
    private final Topic topic;
    private final List<TopicPartition> partitions;
    private final List<Deque<Timed>> fetched;
    private final KafkaConsumer<byte[], byte[]> consumer;

    TopicReader(Cluster cluster, Topic topic) {
        this.cluster = cluster;
        this.topic = topic;
        this.partitions = cluster.partitionsOf(topic);
        this.fetched = partitions.stream()
                .<Deque<Timed>>map(partition -> new ArrayDeque<>())
                .toList();
        this.consumer = cluster.consumer(cluster.name(topic) + "-archive");
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
    }

    /**
     * Gives the last value of each key of a compacted topic, among older ones. It reads to the end twice, since
     * compaction may meanwhile have dropped a value for one that lay past the first end.
     */
    static void readLatest(Cluster cluster, Topic topic, Consumer<ConsumerRecord<byte[], byte[]>> action) {
        try (TopicReader reader = new TopicReader(cluster, topic)) {
            reader.readToEnd(action);
            reader.readToEnd(action);
        }
    }

    /** Passes over what lies below an offset. To be called before reading. */
    void skipTo(int partition, long offset) {
        if (offset > consumer.position(partitions.get(partition))) {
            consumer.seek(partitions.get(partition), offset);
        }
    }

    /** Reads on to where the topic ends now, and returns that end. */
    Offsets readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> action) {
        Offsets end = cluster.await(cluster.highWatermarks(topic));
        while (true) {
            Deque<Timed> earliest = null;
            for (TopicPartition partition : partitions) {
                Deque<Timed> queue = fetched.get(partition.partition());
                long endOffset = end.get(partition.partition());
                if (queue.isEmpty()) {
                    fetch(partition, endOffset);
                }
                if (!queue.isEmpty()
                        && queue.element().record().offset() < endOffset
                        && (earliest == null
                                || queue.element()
                                        .time()
                                        .isBefore(earliest.element().time()))) {
                    earliest = queue;
                }
            }
            if (earliest == null) {
                return end;
            }
            action.accept(earliest.remove().record());
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    /** Polls one partition until it has given records, or has none left below the end. */
    private void fetch(TopicPartition partition, long endOffset) {
        Deque<Timed> queue = fetched.get(partition.partition());
        long startNanos = System.nanoTime();
        while (queue.isEmpty() && consumer.position(partition) < endOffset) {
            if (System.nanoTime() - startNanos > LONGEST_STALL.toNanos()) {
                throw new ArchiveException(
                        "Reading " + partition + " has stood at offset " + consumer.position(partition) + " of "
                                + endOffset + " for a minute. Check the health of Kafka, and try again.");
            }
            consumer.pause(partitions);
            consumer.resume(List.of(partition));
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                queue.add(new Timed(topic == Topic.EVENTS ? ChainLink.timeOf(record.value()) : Instant.MIN, record));
            }
        }
    }
}

package dev.keyward.kafka.follow;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A thread that reads every partition of a topic for as long as it lives, through any outage.
 *
 * <p>Compaction drops a record for a later one with its key. A reader that has passed the gap, and not yet come to the
 * later record, lacks both. Topics are made with a compaction lag, which leaves the reader time. Where the cluster
 * grants none, a partition's position counts only when it is the end that the broker last told: what replaced a
 * dropped record was in the log by then, and so has been read.
 */
public final class TopicTail implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicTail.class);
    private static final Duration POLL = Duration.ofSeconds(5);

    /** Receives what is read, on the tail's thread. */
    public interface Reader {
        /**
         * Takes the next records, after which it has all below {@code reached}. There may be none, since commit markers
         * move positions too. If the topic is compacted early, some may lie beyond, and come again after a restart.
         */
        void read(Iterable<ConsumerRecord<byte[], byte[]>> records, Offsets reached);
    }

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final String topicName;
    private final boolean mayLoseRecords;
    private final boolean compactedEarly;
    private final List<TopicPartition> partitions;
    private final Reader reader;
    private final Consumer<Throwable> onFailure;
    private final Thread thread;
    private final CountDownLatch closed = new CountDownLatch(1);
    private Offsets fetched;
    private Offsets furthestEnds;
    private volatile Offsets position;

    /**
     * Prepares to read from the given positions.
     *
     * @param onFailure told, once, when reading has ended for good: the reader threw, or records were lost
     */
    public TopicTail(Cluster cluster, Topic topic, Offsets from, Reader reader, Consumer<Throwable> onFailure) {
        this.consumer = cluster.consumer(cluster.name(topic) + "-tail");
        this.topicName = cluster.name(topic);
        this.mayLoseRecords = topic.expires();
        this.compactedEarly = cluster.isCompactedEarly(topic);
        this.partitions = cluster.partitionsOf(topic);
        this.reader = reader;
        this.onFailure = onFailure;
        this.fetched = from;
        this.furthestEnds = from;
        this.position = from;
        this.thread = new Thread(this::run, "keyward-tail-" + topicName);
        thread.setDaemon(true);
        consumer.assign(partitions);
        partitions.forEach(partition -> consumer.seek(partition, from.get(partition.partition())));
    }

    public void start() {
        thread.start();
    }

    /** The offsets below which the reader has taken everything. */
    public Offsets position() {
        return position;
    }

    /** Waits until the reader has taken all below {@code target}, and says whether it did in time. */
    public synchronized boolean awaitPosition(Offsets target, Duration timeout) throws InterruptedException {
        long deadlineNanos = System.nanoTime() + timeout.toNanos();
        while (!position.reaches(target)) {
            long leftNanos = deadlineNanos - System.nanoTime();
            if (leftNanos <= 0 || closed.getCount() == 0) {
                return false;
            }
            TimeUnit.NANOSECONDS.timedWait(this, leftNanos);
        }
        return true;
    }

    @Override
    public void close() {
        closed.countDown();
        if (thread.getState() == Thread.State.NEW) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
            return;
        }
        consumer.wakeup();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            while (closed.getCount() > 0) {
                deliver(poll());
            }
        } catch (InterruptedException | RuntimeException | Error e) {
            onFailure.accept(e);
        } finally {
            closed.countDown();
            moveTo(position);
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private ConsumerRecords<byte[], byte[]> poll() throws InterruptedException {
        try {
            return consumer.poll(POLL);
        } catch (WakeupException e) {
            return ConsumerRecords.empty();
        } catch (InvalidOffsetException e) {
            if (!mayLoseRecords) {
                throw new IllegalStateException("Topic " + topicName + " was cut short or replaced", e);
            }
            consumer.seekToBeginning(e.partitions());
            furthestEnds = Offsets.zero(partitions.size());
            return ConsumerRecords.empty();
        } catch (KafkaException e) {
            LOG.warn("Cannot read {}, and will try again: {}", topicName, e.getMessage());
            var unused = closed.await(2, TimeUnit.SECONDS);
            return ConsumerRecords.empty();
        }
    }

    private void deliver(ConsumerRecords<byte[], byte[]> records) {
        // These are the consumer's positions, which pass commit markers; "last record + 1" would not.
        for (Map.Entry<TopicPartition, OffsetAndMetadata> next :
                records.nextOffsets().entrySet()) {
            fetched = fetched.with(next.getKey().partition(), next.getValue().offset());
        }
        Offsets reached = compactedEarly ? endsReached() : fetched;
        if (!records.isEmpty() || !reached.equals(position)) {
            reader.read(records, reached);
            moveTo(reached);
        }
    }

    private Offsets endsReached() {
        Offsets reached = position;
        for (TopicPartition partition : partitions) {
            int number = partition.partition();
            OptionalLong lag = consumer.currentLag(partition);
            if (lag.isPresent()) {
                // The furthest, since the next broker to be asked may be behind the one that left the gap.
                long end = Math.max(furthestEnds.get(number), fetched.get(number) + lag.getAsLong());
                furthestEnds = furthestEnds.with(number, end);
                if (fetched.get(number) >= end) {
                    reached = reached.with(number, fetched.get(number));
                }
            }
        }
        return reached;
    }

    private synchronized void moveTo(Offsets reached) {
        position = reached;
        notifyAll();
    }
}

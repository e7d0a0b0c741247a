package dev.keyward.verifier.credits;

import static java.util.Objects.requireNonNull;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.schemas.codec.NewerFormatException;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.credits.SpendingReport;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A {@link SpendingExchange}'s way to a real cluster. Until the replica shows a first balance, it has no thread and
 * touches no topic.
 */
final class CreditSharing implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CreditSharing.class);
    private static final Duration RETRY_AFTER = Duration.ofSeconds(1);
    private static final Duration LAST_SENDING = Duration.ofSeconds(5);

    /** Well within the compaction lag of the totals: whatever was dropped below an end so recent was replaced below it. */
    private static final Duration RECENT_END = Duration.ofSeconds(30);

    private final KafkaSettings settings;
    private final Balances balances;
    private final SpendingExchange exchange;
    private final Consumer<Throwable> onFailure;
    private final ResourceStack resources = new ResourceStack();

    private boolean started;
    private boolean closed;
    private volatile boolean topicsExist;
    private volatile @Nullable Cluster cluster;
    private volatile @Nullable Producer<byte[], byte[]> producer;
    private volatile boolean loaded;
    private volatile boolean missedReports;

    // The rest is for the thread that ticks.
    private @Nullable TopicTail tail;
    private @Nullable Offsets endOfTotals;
    private long askedAtNanos;
    private long retryAtNanos = System.nanoTime();
    private boolean warned;

    CreditSharing(KafkaSettings settings, String run, Balances balances, Consumer<Throwable> onFailure) {
        this.settings = settings;
        this.balances = balances;
        this.onFailure = onFailure;
        this.exchange = new SpendingExchange(run, balances, this::append, System::nanoTime);
    }

    /**
     * Starts, unless it has.
     *
     * @param whileLoading how balances may be spent until it has read what was spent before
     */
    synchronized void start(Balances.Sharing whileLoading) {
        if (!started && !closed) {
            started = true;
            balances.shareBy(() -> loaded ? exchange.ways() : whileLoading.ways());
            resources.onClose(this::finish);
            resources.repeat("keyward-credits", SpendingExchange.TICK, this::tick);
        }
    }

    /** Whether it knows what was spent before this run. */
    boolean isLoaded() {
        return loaded;
    }

    /** Whether its balances are at most a few seconds old. */
    boolean isInTouch() {
        return exchange.isInTouch();
    }

    /** Makes the topics of credits, if they are missing. A first grant is refused without them: no verifier could start. */
    void requireTopics() {
        try {
            if (!topicsExist) {
                Cluster.connect(settings, Topic.OF_CREDITS).close();
                topicsExist = true;
            }
        } catch (ClusterException e) {
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE,
                    "The topics for credits cannot be used, and nothing was done. " + e.getMessage());
        }
    }

    /** Reports what is still unsent, for a few seconds. No check may spend any more. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        resources.close();
    }

    private void tick() {
        try {
            if (System.nanoTime() - retryAtNanos >= 0) {
                follow(connected());
            }
        } catch (ClusterException e) {
            retryAtNanos = System.nanoTime() + RETRY_AFTER.toNanos();
            if (!warned) {
                LOG.warn("Cannot read what was spent of credits, and will try again: {}", e.getMessage());
            }
            warned = true;
        }
        if (loaded || (tail != null && endOfTotals == null)) {
            exchange.tick();
            loaded |= exchange.isInTouch();
        }
    }

    private Cluster connected() {
        Cluster open = cluster;
        if (open == null) {
            open = Cluster.connect(settings, Topic.OF_CREDITS);
            producer = open.producer("spending", Duration.ofMillis(500), Duration.ofSeconds(10));
            cluster = open;
            topicsExist = true;
        }
        return open;
    }

    /** Reads the totals and then the reports. It starts over if reports expired before they were read. */
    private void follow(Cluster open) {
        if (tail == null || missedReports) {
            Offsets start = open.await(open.offsets(Topic.SPENDING_TOTALS, partition -> OffsetSpec.earliest()));
            askForEndOfTotals(open);
            replaceTail(new TopicTail(
                    open, Topic.SPENDING_TOTALS, start, (records, reached) -> records.forEach(this::load), onFailure));
        }
        if (endOfTotals == null || !requireNonNull(tail).position().reaches(endOfTotals)) {
            return;
        }
        if (System.nanoTime() - askedAtNanos > RECENT_END.toNanos()) {
            askForEndOfTotals(open);
            return;
        }
        long start = open.await(open.offsets(Topic.SPENDING, partition -> OffsetSpec.earliest()))
                .get(0);
        closeTail();
        long from = Math.max(start, exchange.next());
        if (from > open.await(open.highWatermarks(Topic.SPENDING)).get(0)) {
            throw new ClusterException("Topic " + open.name(Topic.SPENDING)
                    + " ends before reports that were read from it. If it was replaced, take a backup and restore it.");
        }
        endOfTotals = null;
        warned = false;
        replaceTail(new TopicTail(open, Topic.SPENDING, new Offsets(List.of(from)), new Reports(from), onFailure));
    }

    private void askForEndOfTotals(Cluster open) {
        long nowNanos = System.nanoTime();
        endOfTotals = open.await(open.highWatermarks(Topic.SPENDING_TOTALS));
        askedAtNanos = nowNanos;
    }

    private void replaceTail(TopicTail next) {
        closeTail();
        missedReports = false;
        tail = next;
        next.start();
    }

    private void closeTail() {
        if (tail != null) {
            tail.close();
            tail = null;
        }
    }

    private void load(ConsumerRecord<byte[], byte[]> record) {
        if (record.key() != null && record.value() != null) {
            exchange.load(record.key(), record.value());
        }
    }

    private CompletableFuture<?> append(SpendingReport report) {
        return RecordSender.send(
                requireNonNull(producer),
                new ProducerRecord<>(requireNonNull(cluster).name(Topic.SPENDING), 0, null, report.encode()));
    }

    private void finish() {
        closeTail();
        Cluster open = cluster;
        if (open == null) {
            return;
        }
        long beganNanos = System.nanoTime();
        while (!exchange.finish()) {
            if (System.nanoTime() - beganNanos > LAST_SENDING.toNanos()) {
                LOG.warn(
                        "Kafka did not take this verifier's last report of spent credits. What it held may stay uncharged.");
                break;
            }
            LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
        }
        requireNonNull(producer).close(Duration.ZERO);
        open.close();
    }

    /** The topic has no transactions and is not compacted, so a gap in its offsets is reports that have expired. */
    private final class Reports implements TopicTail.Reader {
        private long expected;

        Reports(long from) {
            this.expected = from;
        }

        @Override
        public void read(Iterable<ConsumerRecord<byte[], byte[]>> records, Offsets reached) {
            for (ConsumerRecord<byte[], byte[]> record : records) {
                if (record.offset() != expected) {
                    expected = -1;
                    missedReports = true;
                    return;
                }
                expected++;
                read(record);
            }
        }

        private void read(ConsumerRecord<byte[], byte[]> record) {
            try {
                exchange.read(SpendingReport.decode(record.value()), record.offset(), record.timestamp());
            } catch (NewerFormatException e) {
                throw e;
            } catch (UnreadableRecordException e) {
                LOG.warn("Skipped offset {} of {}: {}", record.offset(), record.topic(), e.getMessage());
            }
        }
    }
}

package dev.keyward.verifier.usage;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.usage.UsageReport;
import dev.keyward.schemas.usage.UsageReportCodec;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends a {@link UsageCounter}'s counts to the {@code usage} topic. It has a producer of its own, so that no flood of
 * checks stands in line before an announcement. While a report is unacknowledged it takes no more: during an outage,
 * counts go on adding up in place.
 */
public final class UsageReporter {
    private static final Logger LOG = LoggerFactory.getLogger(UsageReporter.class);
    private static final int MAX_ENTRIES_PER_REPORT = 500;
    private static final Duration LAST_SENDING = Duration.ofSeconds(5);
    private static final Duration LAST_ACKNOWLEDGING = Duration.ofSeconds(5);

    private final String verifier;
    private final UsageCounter counter;
    private final IntSupplier formatLevel;
    private final String topic;
    private final int partitions;
    private final Producer<byte[], byte[]> producer;
    private final Deque<List<HourlyUsage>> unsent = new ArrayDeque<>();
    private final AtomicInteger unacknowledged = new AtomicInteger();

    private UsageReporter(Cluster cluster, String verifier, UsageCounter counter, IntSupplier formatLevel) {
        this.verifier = verifier;
        this.counter = counter;
        this.formatLevel = formatLevel;
        this.topic = cluster.name(Topic.USAGE);
        this.partitions = cluster.partitions(Topic.USAGE);
        // Retried without end, since only the producer's own retries are sure not to count a report twice.
        this.producer = cluster.producer("usage", Duration.ofSeconds(1), Duration.ofMillis(Integer.MAX_VALUE));
    }

    /** Starts reporting, except while it is {@code held}. Closing {@code resources} reports the rest, for about 10 seconds. */
    public static void start(
            Cluster cluster,
            String verifier,
            UsageCounter counter,
            IntSupplier formatLevel,
            BooleanSupplier held,
            ResourceStack resources) {
        UsageReporter reporter = new UsageReporter(cluster, verifier, counter, formatLevel);
        resources.onClose(reporter::finish);
        resources.repeat("keyward-usage", UsageCounter.ROUND, () -> {
            if (!held.getAsBoolean()) {
                reporter.reportDue();
            }
        });
    }

    private void reportDue() {
        if (unsent.isEmpty() && unacknowledged.get() == 0) {
            split(counter.takeDue(TimeUnit.NANOSECONDS.toMillis(System.nanoTime())));
        }
        send(() -> true);
    }

    private void finish() {
        long beganNanos = System.nanoTime();
        BooleanSupplier inTime = () -> System.nanoTime() - beganNanos < LAST_SENDING.toNanos();
        send(inTime);
        // Once the producer has refused a report, waiting for it again would only hold up the stop.
        counter.takeAll(() -> unsent.isEmpty() && inTime.getAsBoolean(), piece -> {
            split(piece);
            send(inTime);
        });
        unsent.forEach(counter::drop);
        producer.close(LAST_ACKNOWLEDGING);
        if (counter.dropped() > 0) {
            LOG.warn("{} checks were never reported as usage.", counter.dropped());
        }
    }

    private void split(List<HourlyUsage> entries) {
        boolean isFirstLevel = formatLevel.getAsInt() == FormatLevel.FIRST;
        for (List<HourlyUsage> group : entries.stream()
                .map(entry -> isFirstLevel ? entry.atFirstLevel() : entry)
                .filter(entry -> !entry.counts().isEmpty() || entry.cost() != null)
                .collect(Collectors.groupingBy(entry -> entry.partition(partitions)))
                .values()) {
            for (int from = 0; from < group.size(); from += MAX_ENTRIES_PER_REPORT) {
                unsent.add(group.subList(from, Math.min(group.size(), from + MAX_ENTRIES_PER_REPORT)));
            }
        }
    }

    private void send(BooleanSupplier inTime) {
        while (!unsent.isEmpty() && inTime.getAsBoolean()) {
            List<HourlyUsage> entries = unsent.element();
            byte[] report = UsageReportCodec.encode(new UsageReport(verifier, entries), formatLevel.getAsInt());
            Optional<CompletableFuture<Void>> sent = RecordSender.trySend(
                    producer, new ProducerRecord<>(topic, entries.get(0).partition(partitions), null, report));
            if (sent.isEmpty()) {
                return;
            }
            unsent.remove();
            unacknowledged.incrementAndGet();
            var unused = sent.get().whenComplete((done, failure) -> {
                unacknowledged.decrementAndGet();
                if (failure != null) {
                    counter.drop(entries);
                }
            });
        }
    }
}

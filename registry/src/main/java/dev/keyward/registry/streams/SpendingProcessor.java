package dev.keyward.registry.streams;

import dev.keyward.kafka.cluster.Topic;
import dev.keyward.schemas.codec.NewerFormatException;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.credits.SpendingReport;
import dev.keyward.schemas.credits.SpendingTotals;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adds verifiers' reports of spent credits into {@link SpendingTotals}. Its store's changelog is all that it writes. */
final class SpendingProcessor extends ContextualProcessor<byte[], byte[], byte[], PartitionedValue> {
    private static final Logger LOG = LoggerFactory.getLogger(SpendingProcessor.class);
    private static final String STORE = "totals";

    /** Far longer than a run can go on repeating a report that it does not know to be stored. */
    private static final Duration RUNS_KEPT_FOR = Duration.ofDays(90);

    private static final int MAX_RUNS_LOOKED_AT = 100_000;

    static TopologySpec plan() {
        return new TopologySpec(
                "spending",
                STORE,
                Topic.SPENDING_TOTALS,
                Topic.SPENDING,
                List.of(),
                SpendingProcessor::new,
                // A report may have thousands of charges, so few are taken at once.
                Map.of("commit.interval.ms", 2_000, "poll.ms", 500, "main.consumer.max.poll.records", 20));
    }

    @Override
    public void init(ProcessorContext<byte[], PartitionedValue> context) {
        super.init(context);
        context.schedule(Duration.ofHours(1), PunctuationType.WALL_CLOCK_TIME, this::forgetOldRuns);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        long offset = context().recordMetadata().orElseThrow().offset();
        SpendingReport report;
        try {
            report = SpendingReport.decode(record.value());
        } catch (NewerFormatException e) {
            throw e;
        } catch (UnreadableRecordException e) {
            LOG.warn("Skipped the report of spending at offset {}: {}", offset, e.getMessage());
            return;
        }
        KeyValueStore<Bytes, byte[]> totals = totals();
        SpendingTotals.add(
                report,
                offset,
                System.currentTimeMillis(),
                key -> totals.get(Bytes.wrap(key)),
                (key, value) -> totals.put(Bytes.wrap(key), value));
    }

    /** Ages count from the newest run's last report, so that one stays, and with it the position in the topic. */
    private void forgetOldRuns(long nowMillis) {
        Map<Bytes, Long> heardAt = new HashMap<>();
        for (byte[] key : TopologySpec.keysBetween(
                totals(), SpendingTotals.runKey(""), SpendingTotals.runKey("~"), MAX_RUNS_LOOKED_AT)) {
            heardAt.put(
                    Bytes.wrap(key),
                    SpendingTotals.RunProgress.decode(totals().get(Bytes.wrap(key)))
                            .millis());
        }
        long newest =
                Math.min(nowMillis, heardAt.values().stream().max(Long::compare).orElse(0L));
        heardAt.forEach((key, millis) -> {
            if (newest - millis > RUNS_KEPT_FOR.toMillis()) {
                totals().delete(key);
            }
        });
    }

    private KeyValueStore<Bytes, byte[]> totals() {
        return context().getStateStore(STORE);
    }
}

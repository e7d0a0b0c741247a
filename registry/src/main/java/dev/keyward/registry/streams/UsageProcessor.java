package dev.keyward.registry.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.usage.UsageReport;
import dev.keyward.schemas.usage.UsageReportCodec;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adds verifiers' reports into hourly totals. Its store holds the keys and values of the {@code usage-totals} topic. */
final class UsageProcessor extends ContextualProcessor<byte[], byte[], byte[], PartitionedValue> {
    static final String NAME = "usage";

    private static final Logger LOG = LoggerFactory.getLogger(UsageProcessor.class);
    private static final String STORE = "totals";
    private static final int MAX_EXPIRED_AT_ONCE = 10_000;
    private static final byte[] FIRST_REAL_HOUR =
            HourlyUsage.EARLIER.plus(Duration.ofHours(1)).toString().getBytes(UTF_8);

    static TopologySpec plan(Cluster cluster) {
        return new TopologySpec(
                NAME,
                STORE,
                Topic.TOTALS_CHANGELOG,
                Topic.USAGE,
                List.of(Topic.USAGE_TOTALS),
                UsageProcessor::new,
                // A transaction costs as much as hundreds of entries. A report has as many, so few are taken at once.
                Map.of("commit.interval.ms", 1_000, "poll.ms", 250, "main.consumer.max.poll.records", 20));
    }

    @Override
    public void init(ProcessorContext<byte[], PartitionedValue> context) {
        super.init(context);
        context.schedule(
                Duration.ofSeconds(10),
                PunctuationType.WALL_CLOCK_TIME,
                millis -> expire(Instant.ofEpochMilli(millis)));
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        UsageReport report;
        try {
            report = UsageReportCodec.decode(record.value());
        } catch (UnreadableRecordException e) {
            LOG.warn("Skipped a usage report: {}", e.getMessage());
            return;
        }
        report.entries().forEach(this::add);
    }

    private void add(HourlyUsage more) {
        byte[] key = more.recordKey();
        byte[] before = totals().get(Bytes.wrap(key));
        write(
                key,
                HourlyUsage.CODEC.encode(
                        before == null ? more : HourlyUsage.CODEC.decode(before).plus(more)));
    }

    /** Drops old hours. A key's last use outlives them, in its record for {@link HourlyUsage#EARLIER}. */
    private void expire(Instant now) {
        byte[] firstKept = now.minus(HourlyUsage.KEPT_FOR)
                .truncatedTo(ChronoUnit.HOURS)
                .toString()
                .getBytes(UTF_8);
        for (byte[] key : TopologySpec.keysBetween(totals(), FIRST_REAL_HOUR, firstKept, MAX_EXPIRED_AT_ONCE)) {
            HourlyUsage old = HourlyUsage.CODEC.decode(totals().get(Bytes.wrap(key)));
            if (old.lastUsedAt() != null) {
                add(new HourlyUsage(old.space(), old.keyId(), HourlyUsage.EARLIER, Map.of(), old.lastUsedAt()));
            }
            write(key, null);
        }
    }

    private void write(byte[] key, byte @Nullable [] value) {
        totals().put(Bytes.wrap(key), value);
        context()
                .forward(new Record<>(
                        key, new PartitionedValue(context().taskId().partition(), value), System.currentTimeMillis()));
    }

    private KeyValueStore<Bytes, byte[]> totals() {
        return context().getStateStore(STORE);
    }
}

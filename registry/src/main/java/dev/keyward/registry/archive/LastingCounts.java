package dev.keyward.registry.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.cluster.UnfinishedWorkMarker;
import dev.keyward.registry.archive.audit.ChainLink;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.NewerFormatException;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.fleet.CountBatch;
import dev.keyward.schemas.fleet.WindowId;
import dev.keyward.schemas.state.InstallationLevel;
import java.time.Instant;
import java.util.Base64;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The counts of the open windows that last over an hour, on their way into a backup and out of it. */
final class LastingCounts {
    private static final int TAG = 'Q';

    /** One line of a backup: a record of {@code counters}, whose {@link CountBatch} is in base64. */
    @Since(2)
    record Line(String key, String batch) {}

    private static final JsonCodec<Line> LINES = new JsonCodec<>(Line.class);

    private LastingCounts() {}

    /** Whether the event raised the format level. Before that there are no batches, and a backup needs no right to read them. */
    static boolean beginWith(@Nullable ChainLink link, byte @Nullable [] event) {
        try {
            return link != null
                    && link.chain().equals(InstallationLevel.CHAIN)
                    && EventCodec.decode(event).change() instanceof Change.InstallationUpgraded;
        } catch (UnreadableRecordException ofANewerRelease) {
            return true;
        }
    }

    static void forEachLine(KafkaSettings settings, ScratchStore scratch, Instant now, Consumer<byte[]> action) {
        try (InstallationTopics installation = new InstallationTopics(settings)) {
            if (!installation.exists(Topic.COUNTERS)) {
                return;
            }
        }
        try (Cluster cluster = Cluster.connect(settings, Set.of(Topic.COUNTERS), Set.of(UnfinishedWorkMarker.REBUILD));
                TopicReader counts = new TopicReader(cluster, Topic.COUNTERS)) {
            Offsets end = cluster.await(cluster.highWatermarks(Topic.COUNTERS));
            for (int partition = 0; partition < WindowId.LASTING_PARTITION; partition++) {
                counts.skipTo(partition, end.get(partition));
            }
            Consumer<ConsumerRecord<byte[], byte[]>> keep = record -> {
                if (record.partition() == WindowId.LASTING_PARTITION
                        && record.key() != null
                        && record.value() != null
                        && CountBatch.isOne(record.value())) {
                    scratch.put(new ByteWriter().tag(TAG).raw(record.key()).toBytes(), record.value());
                }
            };
            // Twice, since compaction may meanwhile have dropped a batch for one that lay past the first end.
            counts.readToEnd(keep);
            counts.readToEnd(keep);
        }
        scratch.forEach(TAG, (tagged, value) -> {
            CountBatch open = openIn(value, now);
            if (open.size() > 0) {
                action.accept(LINES.encode(new Line(
                        new String(tagged, 1, tagged.length - 1, UTF_8),
                        Base64.getEncoder().encodeToString(open.encode()))));
            }
        });
    }

    /** Throws {@link UnreadableRecordException}. */
    static void restore(byte[] stored, DerivedRecords derived) {
        Line line = LINES.decode(stored);
        byte[] batch;
        try {
            batch = Base64.getDecoder().decode(line.batch());
        } catch (IllegalArgumentException e) {
            throw new UnreadableRecordException("the batch of counts is not in base64");
        }
        derived.put(
                Topic.COUNTERS,
                WindowId.LASTING_PARTITION,
                line.key().getBytes(UTF_8),
                CountBatch.decode(batch).encode());
    }

    private static CountBatch openIn(byte[] value, Instant now) {
        CountBatch open = new CountBatch();
        try {
            CountBatch.decode(value).forEach((subject, window, count) -> {
                if (window.countsUntil() > now.getEpochSecond()) {
                    open.add(subject, window, count);
                }
            });
        } catch (NewerFormatException e) {
            throw e;
        } catch (UnreadableRecordException skippedByEveryVerifier) {
            return new CountBatch();
        }
        return open;
    }
}

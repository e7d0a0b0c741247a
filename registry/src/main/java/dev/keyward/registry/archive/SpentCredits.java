package dev.keyward.registry.archive;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.cluster.UnfinishedWorkMarker;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.NewerFormatException;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.credits.SpendingReport;
import dev.keyward.schemas.credits.SpendingTotals;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.schemas.keys.KeyId;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What was spent from each balance, on its way into a backup and out of it. */
final class SpentCredits {
    private static final int TAG = 'P';

    /** One line of a backup. It has either {@code owner} or {@code keyId}. */
    @Since(2)
    record Line(
            String space, @Nullable String owner, @Nullable KeyId keyId, long epoch, long amount) {}

    private static final JsonCodec<Line> LINES = new JsonCodec<>(Line.class);

    private final ScratchStore scratch;

    SpentCredits(ScratchStore scratch) {
        this.scratch = scratch;
    }

    /** Reads the totals, and adds the reports that no registry has yet. It makes no topic where credits were never used. */
    void read(KafkaSettings settings) {
        try (InstallationTopics installation = new InstallationTopics(settings)) {
            if (!installation.exists(Topic.SPENDING)) {
                return;
            }
        }
        try (Cluster cluster = Cluster.connect(settings, Topic.OF_CREDITS, Set.of(UnfinishedWorkMarker.REBUILD));
                TopicReader reports = new TopicReader(cluster, Topic.SPENDING)) {
            long[] next = {0};
            TopicReader.readLatest(cluster, Topic.SPENDING_TOTALS, record -> {
                scratch.put(tagged(record.key()), record.value());
                if (record.value() != null && !SpendingTotals.isOfAccount(record.key())) {
                    next[0] = Math.max(
                            next[0],
                            SpendingTotals.RunProgress.decode(record.value()).next());
                }
            });
            reports.skipTo(0, next[0]);
            reports.readToEnd(this::add);
        }
    }

    void forEachLine(Consumer<byte[]> action) {
        scratch.forEach(TAG, (tagged, total) -> {
            byte[] key = Arrays.copyOfRange(tagged, 1, tagged.length);
            if (SpendingTotals.isOfAccount(key)) {
                AccountId id = AccountId.fromBytes(key);
                Spent spent = SpendingTotals.AccountTotal.decode(total).spent();
                action.accept(LINES.encode(new Line(
                        id.space(),
                        id.isOfKey() ? null : id.name(),
                        id.isOfKey() ? new KeyId(id.name()) : null,
                        spent.epoch(),
                        spent.amount())));
            }
        });
    }

    /** The total lies before every report of the new cluster. Throws {@link UnreadableRecordException}. */
    static void restore(byte[] stored, DerivedRecords derived) {
        Line line = LINES.decode(stored);
        AccountId id = AccountId.of(line.space(), requireNonNullElse(line.owner(), ""), line.keyId());
        derived.put(
                Topic.SPENDING_TOTALS,
                0,
                id.toBytes(),
                new SpendingTotals.AccountTotal(new Spent(line.epoch(), line.amount()), 0).encode());
    }

    private void add(ConsumerRecord<byte[], byte[]> record) {
        SpendingReport report;
        try {
            report = SpendingReport.decode(record.value());
        } catch (NewerFormatException e) {
            throw e;
        } catch (UnreadableRecordException skippedByEveryReader) {
            return;
        }
        SpendingTotals.add(
                report,
                record.offset(),
                0,
                key -> scratch.get(tagged(key)),
                (key, value) -> scratch.put(tagged(key), value));
    }

    private static byte[] tagged(byte[] key) {
        return new ByteWriter().tag(TAG).raw(key).toBytes();
    }
}

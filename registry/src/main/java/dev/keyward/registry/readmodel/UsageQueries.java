package dev.keyward.registry.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.UsageHour;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.usage.HourlyUsage;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The usage totals, in a store of their own.
 *
 * <pre>
 * key                           value
 * 'h' space keyId hour(8)       counts; the id is "-" for checks that named no known key, and empty for the space's sum
 * 'u' space keyId               the last successful check
 * 'n'                           the newest hour with a successful check
 * </pre>
 */
public final class UsageQueries {
    static final int LAYOUT = 1;
    private static final String WHOLE_SPACE = "";
    private static final byte[] NEWEST_HOUR = {'n'};

    private final LocalStore store;

    UsageQueries(LocalStore store) {
        this.store = store;
    }

    /** The hours of a key, or of the whole space, that overlap the given times and had checks. Oldest first. */
    public Page<UsageHour> hours(String space, @Nullable KeyId key, Instant from, Instant to, PageRequest paging) {
        String subject = key == null ? WHOLE_SPACE : key.value();
        // A node that was away may have missed the tombstones of old hours.
        long first = Math.max(
                        from.getEpochSecond(),
                        Instant.now().minus(HourlyUsage.KEPT_FOR).getEpochSecond())
                / 3600
                * 3600;
        long start = Math.max(first, requireNonNullElse(Cursors.read(paging, 'u', ByteReader::varint), 0L));
        byte[] prefix = hoursOf(space, subject).toBytes();
        List<UsageHour> hours = new ArrayList<>();
        store.scan(prefix, hoursOf(space, subject).fixed(start).toBytes(), (stored, counts) -> {
            Instant hour = Instant.ofEpochSecond(ByteBuffer.wrap(stored).getLong(prefix.length));
            return !hour.isAfter(to) && hours.add(UsageHour.of(hour, decode(counts))) && hours.size() <= paging.limit();
        });
        return hours.size() <= paging.limit()
                ? new Page<>(hours, null)
                : new Page<>(
                        hours.subList(0, paging.limit()),
                        Cursors.write(
                                'u',
                                out -> out.varint(
                                        hours.get(paging.limit()).hour().getEpochSecond())));
    }

    @Nullable
    Instant lastUsedAt(String space, KeyId id) {
        return IndexLayout.time(store.get(lastUse(space, id)));
    }

    /** A record holds a key's whole hour so far, so the space's sum moves by the difference. */
    static void fold(ConsumerRecord<byte[], byte[]> record, StoreBatch batch) {
        if (record.value() == null) {
            expire(record.key(), batch);
            return;
        }
        HourlyUsage total = HourlyUsage.CODEC.decode(record.value());
        if (total.keyId() != null && total.lastUsedAt() != null) {
            noteUse(lastUse(total.space(), total.keyId()), total.hour(), total.lastUsedAt(), batch);
        }
        replace(
                total.space(),
                total.keyId() == null ? "-" : total.keyId().value(),
                total.hour(),
                total.counts(),
                batch);
    }

    /** An hour's total only grows, so a key can have a later use only if some key has a later hour. That spares a read. */
    private static void noteUse(byte[] key, Instant hour, Instant usedAt, StoreBatch batch) {
        Instant newestHour = requireNonNullElse(IndexLayout.time(batch.get(NEWEST_HOUR)), Instant.EPOCH);
        Instant before = hour.isBefore(newestHour) ? IndexLayout.time(batch.get(key)) : null;
        if (before == null || before.isBefore(usedAt)) {
            batch.put(key, IndexLayout.time(usedAt));
        }
        Instant usedInHour = usedAt.truncatedTo(ChronoUnit.HOURS);
        batch.put(NEWEST_HOUR, IndexLayout.time(usedInHour.isAfter(newestHour) ? usedInHour : newestHour));
    }

    private static void expire(byte[] recordKey, StoreBatch batch) {
        String[] parts = new String(recordKey, UTF_8).split("/", 3);
        try {
            replace(parts[1], parts[2], Instant.parse(parts[0]), Map.of(), batch);
        } catch (DateTimeException | IndexOutOfBoundsException e) {
            throw new UnreadableRecordException("the tombstone names no hour of a key");
        }
    }

    private static void replace(
            String space, String subject, Instant hour, Map<CheckCode, Long> counts, StoreBatch batch) {
        byte[] own = hoursOf(space, subject).fixed(hour.getEpochSecond()).toBytes();
        byte[] whole = hoursOf(space, WHOLE_SPACE).fixed(hour.getEpochSecond()).toBytes();
        Map<CheckCode, Long> sum = decode(batch.get(whole));
        decode(batch.get(own)).forEach((code, count) -> sum.merge(code, -count, Long::sum));
        counts.forEach((code, count) -> sum.merge(code, count, Long::sum));
        sum.values().removeIf(count -> count <= 0);
        write(own, counts, batch);
        write(whole, sum, batch);
    }

    private static void write(byte[] key, Map<CheckCode, Long> counts, StoreBatch batch) {
        if (counts.isEmpty()) {
            batch.delete(key);
        } else {
            batch.put(
                    key,
                    new ByteWriter()
                            .list(
                                    List.copyOf(counts.entrySet()),
                                    (out, count) ->
                                            out.text(count.getKey().name()).varint(count.getValue()))
                            .toBytes());
        }
    }

    private static Map<CheckCode, Long> decode(byte @Nullable [] stored) {
        Map<CheckCode, Long> counts = new EnumMap<>(CheckCode.class);
        if (stored != null) {
            new ByteReader(stored)
                    .list(in -> Map.entry(CheckCode.valueOf(in.text()), in.varint()))
                    .forEach(count -> counts.put(count.getKey(), count.getValue()));
        }
        return counts;
    }

    private static ByteWriter hoursOf(String space, String subject) {
        return new ByteWriter().tag('h').text(space).text(subject);
    }

    private static byte[] lastUse(String space, KeyId id) {
        return new ByteWriter().tag('u').text(space).text(id.value()).toBytes();
    }
}

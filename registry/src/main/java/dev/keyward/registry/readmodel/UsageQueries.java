package dev.keyward.registry.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.requests.UsagePeriod;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.usage.UsageHour;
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
 * 'h' space keyId hour(8)       counts, cost. The id is a login's marked owner, "-" for other checks that named no
 *                               known key, and empty for the space's sum
 * 'l' space owner (no length)   nothing: its logins have been checked
 * 'u' space keyId               the last successful check
 * 'n'                           the newest hour with a successful check
 * </pre>
 */
public final class UsageQueries {
    static final int LAYOUT = 2;
    private static final String WHOLE_SPACE = "";
    private static final byte[] NEWEST_HOUR = {'n'};

    private final LocalStore store;

    UsageQueries(LocalStore store) {
        this.store = store;
    }

    /** The hours of a key, or of the whole space, that overlap the given times and had checks. Oldest first. */
    public Page<UsageHour> hours(String space, @Nullable KeyId key, Instant from, Instant to, PageRequest paging) {
        String subject = key == null ? WHOLE_SPACE : key.value();
        long start = Math.max(firstKept(from), requireNonNullElse(Cursors.read(paging, 'u', ByteReader::varint), 0L));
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

    /** Takes one hour of a caller. */
    interface HourVisitor {
        void visit(Instant hour, Map<CheckCode, Long> counts, long cost);
    }

    /** Visits the hours of a {@link HourlyUsage#caller} that overlap the period. */
    void forEachHour(String space, String caller, UsagePeriod period, HourVisitor visitor) {
        byte[] prefix = hoursOf(space, caller).toBytes();
        store.scan(
                prefix, hoursOf(space, caller).fixed(firstKept(period.from())).toBytes(), (key, value) -> {
                    Instant hour = Instant.ofEpochSecond(ByteBuffer.wrap(key).getLong(prefix.length));
                    if (hour.isAfter(period.to())) {
                        return false;
                    }
                    ByteReader in = new ByteReader(value);
                    visitor.visit(hour, readCounts(in), in.varint());
                    return true;
                });
    }

    /** The names of up to {@code max} owners whose logins have been checked, from one on. */
    List<byte[]> ownersWithLogins(String space, byte[] start, int max) {
        return IndexLayout.names(store, logins(space).toBytes(), start, max);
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
        if (total.login() != null) {
            batch.put(logins(total.space()).raw(total.login().getBytes(UTF_8)).toBytes(), IndexLayout.NOTHING);
        }
        replace(
                total.space(),
                total.caller().isEmpty() ? "-" : total.caller(),
                total.hour(),
                total.counts(),
                total.totalCost(),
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
            replace(parts[1], parts[2], Instant.parse(parts[0]), Map.of(), 0, batch);
        } catch (DateTimeException | IndexOutOfBoundsException e) {
            throw new UnreadableRecordException("the tombstone names no hour of a key");
        }
    }

    private static void replace(
            String space, String subject, Instant hour, Map<CheckCode, Long> counts, long cost, StoreBatch batch) {
        byte[] own = hoursOf(space, subject).fixed(hour.getEpochSecond()).toBytes();
        byte[] whole = hoursOf(space, WHOLE_SPACE).fixed(hour.getEpochSecond()).toBytes();
        Map<CheckCode, Long> sum = decode(batch.get(whole));
        decode(batch.get(own)).forEach((code, count) -> sum.merge(code, -count, Long::sum));
        counts.forEach((code, count) -> sum.merge(code, count, Long::sum));
        sum.values().removeIf(count -> count <= 0);
        write(own, counts, cost, batch);
        write(whole, sum, 0, batch);
    }

    private static void write(byte[] key, Map<CheckCode, Long> counts, long cost, StoreBatch batch) {
        if (counts.isEmpty() && cost == 0) {
            batch.delete(key);
        } else {
            batch.put(
                    key,
                    new ByteWriter()
                            .list(
                                    List.copyOf(counts.entrySet()),
                                    (out, count) ->
                                            out.text(count.getKey().name()).varint(count.getValue()))
                            .varint(cost)
                            .toBytes());
        }
    }

    private static Map<CheckCode, Long> decode(byte @Nullable [] stored) {
        return stored == null ? new EnumMap<>(CheckCode.class) : readCounts(new ByteReader(stored));
    }

    private static Map<CheckCode, Long> readCounts(ByteReader stored) {
        Map<CheckCode, Long> counts = new EnumMap<>(CheckCode.class);
        stored.list(in -> Map.entry(CheckCode.valueOf(in.text()), in.varint()))
                .forEach(count -> counts.put(count.getKey(), count.getValue()));
        return counts;
    }

    private static ByteWriter logins(String space) {
        return new ByteWriter().tag('l').text(space);
    }

    /** A node that was away may have missed the tombstones of old hours. */
    private static long firstKept(Instant from) {
        return Math.max(
                        from.getEpochSecond(),
                        Instant.now().minus(HourlyUsage.KEPT_FOR).getEpochSecond())
                / 3600
                * 3600;
    }

    private static ByteWriter hoursOf(String space, String subject) {
        return new ByteWriter().tag('h').text(space).text(subject);
    }

    private static byte[] lastUse(String space, KeyId id) {
        return new ByteWriter().tag('u').text(space).text(id.value()).toBytes();
    }
}

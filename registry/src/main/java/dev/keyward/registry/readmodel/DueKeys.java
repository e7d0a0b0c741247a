package dev.keyward.registry.readmodel;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An index by time of when to look at a key again, so that nothing scans keys to find what is due.
 *
 * <p>An entry is only a reminder: the key says whether anything is left to do. The fold adds reminders and never
 * removes one, and whoever has dealt with one removes or moves it. So the two never write the same entry, and a rebuilt
 * store merely has every reminder again. The earliest time of each list is kept in memory: while nothing is due, the
 * store is not read, nor are the deleted entries that it has yet to compact away.
 */
public final class DueKeys {
    /** A list of reminders, and what its times are. */
    public enum Kind {
        /** The expiry of a key that may need {@code key.expiring}. */
        EXPIRING('g'),
        /** The expiry of a key that has had it. */
        EXPIRED('d'),
        /** A time at which a key was switched on or used. It may have been since. */
        IDLE('i');

        private final char tag;

        Kind(char tag) {
            this.tag = tag;
        }
    }

    /** {@code sequence} is that of the event that set it. */
    public record Reminder(String space, Kind kind, Instant time, KeyId keyId, long sequence) {
        public Reminder movedTo(Kind other, Instant later) {
            return new Reminder(space, other, later, keyId, sequence);
        }

        private Timeline timeline() {
            return new Timeline(space, kind);
        }

        private byte[] toBytes() {
            return timeline()
                    .prefix()
                    .fixed(time.toEpochMilli())
                    .text(keyId.value())
                    .varint(sequence)
                    .toBytes();
        }
    }

    private record Timeline(String space, Kind kind) {
        ByteWriter prefix() {
            return IndexLayout.reminders(space, kind.tag);
        }
    }

    private final LocalStore store;

    /** No reminder of a list is earlier than this. */
    private final Map<Timeline, Long> earliestMillis = new ConcurrentHashMap<>();

    private final Map<Timeline, Long> earliestInBatch = new HashMap<>();

    DueKeys(LocalStore store) {
        this.store = store;
    }

    /** False if {@link #before} would surely find nothing. It reads only memory. */
    public boolean mayHaveBefore(String space, Kind kind, Instant end) {
        return earliestMillis.getOrDefault(new Timeline(space, kind), 0L) < end.toEpochMilli();
    }

    /** The earliest reminders with a time before {@code end}. Each comes again until it is {@link #replace}d. */
    public synchronized List<Reminder> before(String space, Kind kind, Instant end, int most) {
        if (!mayHaveBefore(space, kind, end)) {
            return List.of();
        }
        Timeline timeline = new Timeline(space, kind);
        // Raised first, so that what the fold adds during the scan lowers it again.
        long fromMillis = requireNonNullElse(earliestMillis.put(timeline, Long.MAX_VALUE), 0L);
        long firstMillis = fromMillis;
        List<Reminder> found = new ArrayList<>();
        try {
            byte[] prefix = timeline.prefix().toBytes();
            store.scan(prefix, timeline.prefix().fixed(fromMillis).toBytes(), (key, nothing) -> {
                ByteReader in = new ByteReader(IndexLayout.after(prefix, key));
                Reminder next =
                        new Reminder(space, kind, Instant.ofEpochMilli(in.fixed()), new KeyId(in.text()), in.varint());
                found.add(next);
                return next.time().toEpochMilli() < end.toEpochMilli() && found.size() < most;
            });
            firstMillis = found.isEmpty() ? Long.MAX_VALUE : found.get(0).time().toEpochMilli();
        } finally {
            lower(timeline, firstMillis);
        }
        found.removeIf(reminder -> reminder.time().toEpochMilli() >= end.toEpochMilli());
        return found;
    }

    /** Removes reminders and adds others, in one step. */
    public void replace(List<Reminder> done, List<Reminder> later) {
        StoreBatch batch = new StoreBatch(store::get);
        done.forEach(reminder -> batch.delete(reminder.toBytes()));
        later.forEach(reminder -> batch.put(reminder.toBytes(), IndexLayout.NOTHING));
        store.write(batch);
        later.forEach(reminder -> lower(reminder.timeline(), reminder.time().toEpochMilli()));
    }

    /** Since when the space has had {@code notices.expiringDays} without a break; null if it has not. */
    public @Nullable Instant expiryNoticesSince(String space) {
        return IndexLayout.time(store.get(IndexLayout.expiryNoticesSince(space)));
    }

    static void indexRule(Space file, Instant time, StoreBatch batch) {
        byte[] key = IndexLayout.expiryNoticesSince(file.id());
        if (file.notices() == null || file.notices().expiringDays() == null) {
            batch.delete(key);
        } else if (batch.get(key) == null) {
            batch.put(key, IndexLayout.time(time));
        }
    }

    /** A key that was imported after its expiry gets no notice of it. */
    void indexExpiry(Key key, Event event, StoreBatch batch) {
        Instant expiresAt = key.settings().expiresAt();
        if (expiresAt != null && !(event.change() instanceof Change.KeyImported && expiresAt.isBefore(event.time()))) {
            index(new Reminder(key.space(), Kind.EXPIRING, expiresAt, key.id(), event.sequence()), batch);
        }
    }

    void indexIdleness(Key key, Instant switchedOnAt, Event event, StoreBatch batch) {
        index(new Reminder(key.space(), Kind.IDLE, switchedOnAt, key.id(), event.sequence()), batch);
    }

    /** Called once the fold's batch is in the store. */
    void applied() {
        earliestInBatch.forEach(this::lower);
        earliestInBatch.clear();
    }

    private void index(Reminder reminder, StoreBatch batch) {
        batch.put(reminder.toBytes(), IndexLayout.NOTHING);
        earliestInBatch.merge(reminder.timeline(), reminder.time().toEpochMilli(), Math::min);
    }

    private void lower(Timeline timeline, long millis) {
        earliestMillis.computeIfPresent(timeline, (same, earliest) -> Math.min(earliest, millis));
    }
}

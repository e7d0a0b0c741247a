package dev.keyward.registry.readmodel;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.answers.SummaryAnswer;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Key;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Counts each space's keys and owners as events are folded, so that a summary visits no key.
 *
 * <p>A key expires with no event. So keys that are not revoked are also counted under each prefix of the six bytes of
 * their expiry, and those before a given time add up from at most 255 entries for each byte. Revoking all of an owner's
 * keys names none of them, so each owner has a list of the times that are then to be taken out.
 *
 * <pre>
 * key after '#' space      value: two counts
 * 'a'                      all keys, and owners
 * 'l'                      keys that are not revoked, and the disabled among them
 * 'x' length prefix        the same, of those whose expiry starts so
 * 'o' owner                the length of the owner's list, and its disabled keys
 * 'n' owner place          an expiry in that list, and 0
 * 'e' owner expiry         the owner's keys with that expiry, and the disabled among them
 * </pre>
 */
final class SpaceTotals {
    private static final int TIME_BYTES = 6;
    private static final long LAST_MILLIS = (1L << (8 * TIME_BYTES)) - 1;

    private record Counts(long first, long second) {
        static final Counts NONE = new Counts(0, 0);

        static Counts of(byte @Nullable [] stored) {
            if (stored == null) {
                return NONE;
            }
            ByteReader in = new ByteReader(stored);
            return new Counts(in.varint(), in.varint());
        }

        Counts plus(Counts other) {
            return new Counts(first + other.first, second + other.second);
        }

        byte[] encode() {
            return new ByteWriter().varint(first).varint(second).toBytes();
        }
    }

    private final StoreBatch batch;
    private final String space;

    SpaceTotals(StoreBatch batch, String space) {
        this.batch = batch;
        this.space = space;
    }

    static SummaryAnswer read(LocalStore store, String space, Instant now) {
        Counts[] expired = {Counts.NONE};
        byte[] time = bytesOf(millisOf(now));
        for (int length = 1; length <= TIME_BYTES; length++) {
            byte[] siblings = expiring(space, time, length, length - 1);
            int end = Byte.toUnsignedInt(time[length - 1]);
            store.scan(siblings, siblings, (key, counts) -> {
                boolean earlier = Byte.toUnsignedInt(key[key.length - 1]) < end;
                if (earlier) {
                    expired[0] = expired[0].plus(Counts.of(counts));
                }
                return earlier;
            });
        }
        // A write may be stored between these reads. The figures then still add up, and none is negative.
        Counts live = Counts.of(store.get(entry(space, 'l').toBytes()));
        Counts all = Counts.of(store.get(entry(space, 'a').toBytes()));
        long lapsed = Math.min(expired[0].first(), live.first());
        long disabled = Math.max(0, Math.min(live.second() - expired[0].second(), live.first() - lapsed));
        return new SummaryAnswer(
                new SummaryAnswer.Keys(
                        all.first(), live.first() - lapsed - disabled, disabled, lapsed, all.first() - live.first()),
                all.second());
    }

    void ownerAdded() {
        add(entry(space, 'a').toBytes(), new Counts(0, 1));
    }

    /** {@code before} is null for a new key. */
    void keyChanged(@Nullable Key before, Key after) {
        if (before == null) {
            add(entry(space, 'a').toBytes(), new Counts(1, 0));
        } else {
            count(before, -1);
        }
        count(after, 1);
    }

    /** This takes a step for each distinct expiry that the owner's keys have had since the last such call. */
    void allRevoked(String owner, long liveKeys) {
        Counts own = take(entry(space, 'o').text(owner));
        add(entry(space, 'l').toBytes(), new Counts(-liveKeys, -own.second()));
        for (long place = 0; place < own.first(); place++) {
            long expiry = take(entry(space, 'n').text(owner).varint(place)).first();
            Counts keys = take(entry(space, 'e').text(owner).varint(expiry));
            addExpiring(expiry, new Counts(-keys.first(), -keys.second()));
        }
    }

    private void count(Key key, int sign) {
        if (key.isRevoked()) {
            return;
        }
        Counts change = new Counts(sign, key.settings().enabled() ? 0 : sign);
        byte[] own = entry(space, 'o').text(key.owner()).toBytes();
        add(entry(space, 'l').toBytes(), change);
        add(own, new Counts(0, change.second()));
        Instant expiresAt = key.settings().expiresAt();
        if (expiresAt == null) {
            return;
        }
        long expiry = millisOf(expiresAt);
        addExpiring(expiry, change);
        byte[] withExpiry = entry(space, 'e').text(key.owner()).varint(expiry).toBytes();
        byte[] stored = batch.get(withExpiry);
        if (stored == null) {
            long place = Counts.of(batch.get(own)).first();
            batch.put(entry(space, 'n').text(key.owner()).varint(place).toBytes(), new Counts(expiry, 0).encode());
            add(own, new Counts(1, 0));
        }
        // It stays at zero too, and so shows that the time is in the list.
        batch.put(withExpiry, Counts.of(stored).plus(change).encode());
    }

    private void addExpiring(long expiry, Counts change) {
        byte[] time = bytesOf(expiry);
        for (int length = 1; length <= TIME_BYTES; length++) {
            add(expiring(space, time, length, length), change);
        }
    }

    private void add(byte[] key, Counts change) {
        if (change.equals(Counts.NONE)) {
            return;
        }
        Counts sum = Counts.of(batch.get(key)).plus(change);
        if (sum.equals(Counts.NONE)) {
            batch.delete(key);
        } else {
            batch.put(key, sum.encode());
        }
    }

    private Counts take(ByteWriter entry) {
        byte[] key = entry.toBytes();
        Counts counts = Counts.of(batch.get(key));
        batch.delete(key);
        return counts;
    }

    private static ByteWriter entry(String space, char kind) {
        return IndexLayout.totals(space).tag(kind);
    }

    /** The first {@code given} bytes of the entry for a prefix of {@code length} bytes. */
    private static byte[] expiring(String space, byte[] time, int length, int given) {
        return entry(space, 'x').tag(length).raw(Arrays.copyOf(time, given)).toBytes();
    }

    private static long millisOf(Instant time) {
        return Math.max(0, Math.min(time.toEpochMilli(), LAST_MILLIS));
    }

    private static byte[] bytesOf(long millis) {
        return Arrays.copyOfRange(new ByteWriter().fixed(millis).toBytes(), Long.BYTES - TIME_BYTES, Long.BYTES);
    }
}

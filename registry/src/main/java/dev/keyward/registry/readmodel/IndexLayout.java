package dev.keyward.registry.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The read model's keys in the store that is folded from the events. Upper-case kinds are the {@link Ledger}'s.
 *
 * <pre>
 * key                                          value
 * 'e' space partition offset(8)                millis(8), the stored event
 * 'i' space facet value partition offset(8)    millis(8)
 * 't' partition second(8)                      the first offset with a time in that second or later
 * 'p' partition                                the latest time so far, and how far any event lay behind that
 * 'l' space owner createdMillis(8) keyId       KeySummary; once with the owner, once with an empty one
 * 'd' space digest(32)                         the key that has or had the secret
 * 'w' space keyId                              the lastUsedAt that an import brought
 * 'o' space owner (not length-prefixed)        nothing
 * 'm' space plan owner (not length-prefixed)   nothing; for an owner with a plan of its own
 * 's' space (not length-prefixed)              nothing
 * '#' space ...                                see {@link SpaceTotals}
 * 'x' space kind millis(8) keyId sequence      nothing; a reminder of {@link DueKeys}
 * 'y' space                                    since when the space has had notices.expiringDays
 * </pre>
 */
final class IndexLayout {
    /** Raising this makes every api node fold the events again. */
    static final int VERSION = 3;

    static final byte[] NOTHING = {};

    /** What events are indexed by. */
    enum Facet {
        KEY('k'),
        OWNER('o'),
        ACTOR('a'),
        ACTOR_KIND('c'),
        /** The id of the credential that made an actor's link. */
        VIA('v'),
        TYPE('t'),
        /** The event that revoked all of an owner's keys, by {@link #sweep}. */
        SWEEP('s');

        private final char tag;

        Facet(char tag) {
            this.tag = tag;
        }
    }

    private IndexLayout() {}

    static ByteWriter events(String space, int partition) {
        return new ByteWriter().tag('e').text(space).varint(partition);
    }

    static ByteWriter index(String space, Facet facet, String value, int partition) {
        return new ByteWriter().tag('i').text(space).tag(facet.tag).text(value).varint(partition);
    }

    static String sweep(String owner, long sequence) {
        return sequence + "/" + owner;
    }

    static ByteWriter seconds(int partition) {
        return new ByteWriter().tag('t').varint(partition);
    }

    static byte[] progress(int partition) {
        return new ByteWriter().tag('p').varint(partition).toBytes();
    }

    static ByteWriter keyList(String space, @Nullable String owner) {
        return new ByteWriter().tag('l').text(space).text(requireNonNullElse(owner, ""));
    }

    static byte[] keyInList(Key key, @Nullable String owner) {
        return keyList(key.space(), owner)
                .fixed(key.createdAt().toEpochMilli())
                .raw(key.id().value().getBytes(UTF_8))
                .toBytes();
    }

    static ByteWriter reminders(String space, char kind) {
        return new ByteWriter().tag('x').text(space).tag(kind);
    }

    static byte[] expiryNoticesSince(String space) {
        return new ByteWriter().tag('y').text(space).toBytes();
    }

    static byte[] digest(String space, Digest digest) {
        return new ByteWriter().tag('d').text(space).raw(digest.toBytes()).toBytes();
    }

    static byte[] importedUse(String space, KeyId id) {
        return new ByteWriter().tag('w').text(space).text(id.value()).toBytes();
    }

    static ByteWriter owners(String space) {
        return new ByteWriter().tag('o').text(space);
    }

    static ByteWriter totals(String space) {
        return new ByteWriter().tag('#').text(space);
    }

    static ByteWriter members(String space, String plan) {
        return new ByteWriter().tag('m').text(space).text(plan);
    }

    static ByteWriter spaces() {
        return new ByteWriter().tag('s');
    }

    /** Up to {@code max} of what follows a prefix in the store's keys, from {@code start} on. */
    static List<byte[]> names(LocalStore store, byte[] prefix, byte[] start, int max) {
        List<byte[]> names = new ArrayList<>();
        store.scan(
                prefix,
                new ByteWriter().raw(prefix).raw(start).toBytes(),
                (key, value) -> names.add(after(prefix, key)) && names.size() < max);
        return names;
    }

    static byte[] after(byte[] prefix, byte[] key) {
        return Arrays.copyOfRange(key, prefix.length, key.length);
    }

    static byte[] time(Instant time) {
        return new ByteWriter()
                .varint(time.getEpochSecond())
                .varint(time.getNano())
                .toBytes();
    }

    static @Nullable Instant time(byte @Nullable [] stored) {
        if (stored == null) {
            return null;
        }
        ByteReader in = new ByteReader(stored);
        return Instant.ofEpochSecond(in.varint(), in.varint());
    }
}

package dev.keyward.registry.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.SummaryAnswer;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.requests.KeyFilter;
import dev.keyward.schemas.requests.PageRequest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Questions about keys. */
public final class KeyQueries {
    private final LocalStore store;
    private final Ledger ledger;
    private final UsageQueries usage;

    KeyQueries(LocalStore store, Ledger ledger, UsageQueries usage) {
        this.store = store;
        this.ledger = ledger;
        this.usage = usage;
    }

    public @Nullable Key withId(String space, KeyId id) {
        return ledger.key(space, id);
    }

    /** The key that has this secret, or once had it. */
    public @Nullable Key withDigest(String space, Digest digest) {
        byte[] id = store.get(IndexLayout.digest(space, digest));
        return id == null ? null : withId(space, new KeyId(new String(id, UTF_8)));
    }

    /** The last successful check, here or in the system that the key was imported from. */
    public @Nullable Instant lastUsedAt(String space, KeyId id) {
        Instant used = usage.lastUsedAt(space, id);
        return used != null ? used : IndexLayout.time(store.get(IndexLayout.importedUse(space, id)));
    }

    /** The totals of a space, in a time that does not grow with its keys. */
    public SummaryAnswer summary(String space, Instant now) {
        return SpaceTotals.read(store, space, now);
    }

    /** The latest of the key's last use, its creation or import, and its last enabling. */
    public Instant idleSince(Key key) {
        return idleSince(
                key.space(), key.id(), KeySummary.decode(requireNonNull(store.get(IndexLayout.keyInList(key, null)))));
    }

    private Instant idleSince(String space, KeyId id, KeySummary key) {
        Instant used = usage.lastUsedAt(space, id);
        return used != null && used.isAfter(key.switchedOnAt()) ? used : key.switchedOnAt();
    }

    /** Newest first. A key's place never changes, so paging shows each once whatever is written meanwhile. */
    public Page<Key> list(String space, KeyFilter filter, PageRequest paging, Instant now) {
        return list(space, filter, true, paging, now);
    }

    public Page<Key> list(String space, KeyFilter filter, boolean withRevoked, PageRequest paging, Instant now) {
        byte[] prefix = IndexLayout.keyList(space, filter.owner()).toBytes();
        byte[] start = Cursors.read(paging, 'k', ByteReader::rest);
        if (start == null) {
            start = new ByteWriter()
                    .fixed(
                            filter.createdBefore() == null
                                    ? Long.MAX_VALUE
                                    : filter.createdBefore().toEpochMilli())
                    .toBytes();
        }
        Search search = new Search(space, filter, withRevoked, paging.limit(), now);
        if (search.text.isEmpty() && filter.text() != null && !filter.text().isEmpty()) {
            // A lone accent must not select every key.
            return new Page<>(List.of(), null);
        }
        store.scanBackwards(
                prefix,
                new ByteWriter().raw(prefix).raw(start).toBytes(),
                (key, summary) -> search.visit(IndexLayout.after(prefix, key), summary));
        return new Page<>(search.found, search.nextCursor);
    }

    private final class Search {
        private final String space;
        private final KeyFilter filter;
        private final boolean withRevoked;
        private final String text;
        private final int limit;
        private final Instant now;
        private final ScanLimit budget = new ScanLimit(1);
        private final PageMemoryLimit room = new PageMemoryLimit();
        private final List<Key> found = new ArrayList<>();
        private @Nullable String nextCursor;

        Search(String space, KeyFilter filter, boolean withRevoked, int limit, Instant now) {
            this.space = space;
            this.filter = filter;
            this.withRevoked = withRevoked;
            this.text = SearchText.of(requireNonNullElse(filter.text(), ""));
            this.limit = limit;
            this.now = now;
        }

        boolean visit(byte[] position, byte[] summary) {
            ByteReader in = new ByteReader(position);
            Instant createdAt = Instant.ofEpochMilli(in.fixed());
            KeyId id = new KeyId(new String(in.rest(), UTF_8));
            boolean matches = matches(id, createdAt, KeySummary.decode(summary));
            if (!budget.take() || (matches && (found.size() == limit || room.isFull()))) {
                nextCursor = Cursors.write('k', out -> out.raw(position));
                return false;
            }
            if (matches) {
                Key key = requireNonNull(withId(space, id));
                room.take(Json.bytes(key.settings()));
                found.add(key);
            }
            return true;
        }

        private boolean matches(KeyId id, Instant createdAt, KeySummary key) {
            return (key.name().contains(text) || key.prefix().contains(text))
                    && isBefore(createdAt, filter.createdBefore())
                    && isBefore(requireNonNullElse(key.expiresAt(), Instant.MAX), filter.expiresBefore())
                    && (withRevoked || !hasStatus(key, KeyStatus.REVOKED))
                    && (filter.status() == null || hasStatus(key, filter.status()))
                    && (filter.idleSince() == null
                            || (key.switchedOnAt().isBefore(filter.idleSince())
                                    && idleSince(space, id, key).isBefore(filter.idleSince())))
                    && (filter.unusedSince() == null
                            || isBefore(requireNonNullElse(lastUsedAt(space, id), createdAt), filter.unusedSince()));
        }

        private boolean hasStatus(KeySummary key, KeyStatus wanted) {
            KeyStatus own = KeyStatus.of(key.revoked(), key.expiresAt(), key.enabled(), now.toEpochMilli());
            if (own == KeyStatus.REVOKED || (own != wanted && wanted != KeyStatus.REVOKED)) {
                return own == wanted;
            }
            return ledger.isSwept(new ChainId(space, key.owner()), key.generation()) == (wanted == KeyStatus.REVOKED);
        }

        private static boolean isBefore(Instant time, @Nullable Instant bound) {
            return bound == null || time.isBefore(bound);
        }
    }
}

package dev.keyward.registry.readmodel;

import static java.util.Objects.requireNonNull;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.requests.EventFilter;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** The next events of one partition that pass a filter, by rising or falling offset. */
final class PartitionSearch {
    /**
     * What is searched for, in every partition.
     *
     * @param sweep names the event that revoked the filter's key, if one revoked it with all its owner's
     */
    record Query(String space, EventFilter filter, @Nullable String sweep, int limit, boolean backwards) {}

    private record Hit(long offset, long millis) {}

    private final LocalStore store;
    private final Query query;
    private final int partition;
    private final ScanLimit budget;
    private final long fromMillis;
    private final long toMillis;
    /** No event outside these two offsets can lie between those times. */
    private final long firstOffset;

    private final long endOffset;
    private final List<byte[]> alsoIn = new ArrayList<>();
    private final Deque<Hit> hits = new ArrayDeque<>();
    /** What is left to search lies at and above this offset or, backwards, below it. */
    private long boundary;

    private @Nullable Hit stoppedAt;

    /** Searches from {@code offset} on or, backwards, below it. */
    PartitionSearch(LocalStore store, Query query, int partition, long offset, ScanLimit budget) {
        EventFilter filter = query.filter();
        this.store = store;
        this.query = query;
        this.partition = partition;
        this.budget = budget;
        this.fromMillis =
                filter.from() == null ? 0 : filter.from().plusNanos(999_999).toEpochMilli();
        this.toMillis = filter.to() == null ? Long.MAX_VALUE / 2 : filter.to().toEpochMilli();
        long latenessMillis = PartitionTimes.decode(store.get(IndexLayout.progress(partition)))
                .latenessMillis();
        this.firstOffset = offsetAtSecond(store, partition, fromMillis / 1000);
        this.endOffset = offsetAtSecond(store, partition, (toMillis + latenessMillis) / 1000 + 1);
        this.boundary = offset;

        // The first index is walked and the others are probed, so the most selective comes first.
        narrow(IndexLayout.Facet.KEY, filter.key() == null ? null : filter.key().value());
        narrow(IndexLayout.Facet.OWNER, filter.owner());
        narrow(IndexLayout.Facet.VIA, filter.via());
        narrow(
                IndexLayout.Facet.TYPE,
                filter.type() == null ? null : filter.type().shortName());
        narrow(IndexLayout.Facet.ACTOR, filter.actor());
        narrow(
                IndexLayout.Facet.ACTOR_KIND,
                filter.actorKind() == null ? null : filter.actorKind().label());
        List<byte[]> walks =
                new ArrayList<>(List.of(alsoIn.isEmpty() ? events(query.space(), partition) : alsoIn.remove(0)));
        if (query.sweep() != null) {
            // Nothing happens to a key after its revocation, so the sweep is its last event.
            walks.add(query.backwards() ? 0 : 1, index(IndexLayout.Facet.SWEEP, query.sweep()));
        }
        for (int i = 0; i < walks.size() && stoppedAt == null; i++) {
            walk(walks.get(i));
        }
    }

    /** The offset after the space's last event in the partition. */
    static long end(LocalStore store, String space, int partition) {
        byte[] prefix = events(space, partition);
        AtomicLong end = new AtomicLong();
        store.scanBackwards(prefix, at(prefix, Long.MAX_VALUE), (key, value) -> {
            end.set(ByteBuffer.wrap(key).getLong(prefix.length) + 1);
            return false;
        });
        return end.get();
    }

    boolean hasHit() {
        return !hits.isEmpty();
    }

    /** Whether it has hits left, or stopped short of the end. */
    boolean hasMore() {
        return hasHit() || stoppedAt != null;
    }

    /** Of several searches, the one with the lowest rank has the next event, or must search on to know. */
    long rank() {
        Hit next = hasHit() ? hits.element() : stoppedAt;
        if (next == null) {
            return Long.MAX_VALUE;
        }
        return query.backwards() ? -next.millis() : next.millis();
    }

    /** Where a later search must start, given the hits that were taken. */
    long nextOffset() {
        return hasHit() ? hits.element().offset() + (query.backwards() ? 1 : 0) : boundary;
    }

    /** Takes the next hit's stored bytes. */
    byte[] take() {
        byte[] value = requireNonNull(
                store.get(at(events(query.space(), partition), hits.remove().offset())));
        return Arrays.copyOfRange(value, Long.BYTES, value.length);
    }

    private void narrow(IndexLayout.Facet facet, @Nullable String value) {
        if (value != null) {
            alsoIn.add(index(facet, value));
        }
    }

    /** The first event that reached this second or a later one; past every offset if none has. */
    static long offsetAtSecond(LocalStore store, int partition, long second) {
        AtomicLong first = new AtomicLong(Long.MAX_VALUE);
        store.scan(
                IndexLayout.seconds(partition).toBytes(),
                IndexLayout.seconds(partition).fixed(second).toBytes(),
                (key, offset) -> {
                    first.set(new ByteReader(offset).varint());
                    return false;
                });
        return first.get();
    }

    private void walk(byte[] prefix) {
        BiPredicate<byte[], byte[]> visitor = (key, value) -> visit(new Hit(
                ByteBuffer.wrap(key).getLong(prefix.length),
                ByteBuffer.wrap(value).getLong()));
        if (!query.backwards()) {
            store.scan(prefix, at(prefix, Math.max(boundary, firstOffset)), visitor);
        } else if (Math.min(boundary, endOffset) > 0) {
            store.scanBackwards(prefix, at(prefix, Math.min(boundary, endOffset) - 1), visitor);
        }
    }

    private boolean visit(Hit event) {
        if (event.offset() < firstOffset || event.offset() >= endOffset) {
            return false;
        }
        boolean matches = event.millis() >= fromMillis
                && event.millis() <= toMillis
                && alsoIn.stream().allMatch(index -> store.get(at(index, event.offset())) != null);
        if (!budget.take() || (matches && hits.size() == query.limit())) {
            stoppedAt = event;
            return false;
        }
        if (matches) {
            hits.add(event);
        }
        boundary = event.offset() + (query.backwards() ? 0 : 1);
        return true;
    }

    private byte[] index(IndexLayout.Facet facet, String value) {
        return IndexLayout.index(query.space(), facet, value, partition).toBytes();
    }

    private static byte[] events(String space, int partition) {
        return IndexLayout.events(space, partition).toBytes();
    }

    private static byte[] at(byte[] prefix, long offset) {
        return new ByteWriter().raw(prefix).fixed(offset).toBytes();
    }
}

package dev.keyward.registry.readmodel;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.registry.rules.Evolve;
import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.EventFilter;
import dev.keyward.schemas.requests.PageRequest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Questions about events. A cursor holds an offset for each partition, so paging never skips or repeats, on any api
 * node, also when an event with an earlier time commits later. Partitions are merged by time.
 */
public final class EventQueries {
    /** A stored event, and the cursor that continues after it. */
    @SuppressWarnings("ArrayRecordComponent") // The bytes are only passed on.
    public record Entry(byte[] stored, String cursor) {}

    /**
     * Some events, oldest first.
     *
     * @param cursor continues after them, also once there are no more for now
     */
    public record Stretch(List<Entry> entries, String cursor, boolean hasMore) {}

    /**
     * Some events, newest first.
     *
     * @param resumeCursor where the history ended, for {@link #read}
     */
    public record Latest(Page<byte[]> page, String resumeCursor) {}

    private final LocalStore store;
    private final Ledger ledger;
    private final int partitions;
    /** Offsets mean nothing in another topic, such as the one that a restore fills. */
    private final long topicMark;

    EventQueries(LocalStore store, Ledger ledger, int partitions, String topicId) {
        this.store = store;
        this.ledger = ledger;
        this.partitions = partitions;
        this.topicMark = Integer.toUnsignedLong(topicId.hashCode());
    }

    public Stretch read(String space, EventFilter filter, PageRequest paging) {
        return merge(space, filter, paging, false, Offsets.zero(partitions).byPartition());
    }

    public Latest readNewestFirst(String space, EventFilter filter, PageRequest paging) {
        // Taken first, so that each event is either below these or follows the resume cursor.
        List<Long> present = IntStream.range(0, partitions)
                .mapToObj(p -> PartitionSearch.end(store, space, p))
                .toList();
        Stretch stretch = merge(space, filter, paging, true, present);
        return new Latest(
                new Page<>(
                        stretch.entries().stream().map(Entry::stored).toList(),
                        stretch.hasMore() ? stretch.cursor() : null),
                cursor('e', present));
    }

    /** The key as its events up to that time leave it; null if it had not been made or imported yet. */
    public @Nullable Key keyAt(String space, KeyId id, Instant time) {
        EventFilter filter = new EventFilter(id, null, null, null, null, null, null, time);
        Ledger then = Ledger.empty();
        Stretch stretch = null;
        while (stretch == null || stretch.hasMore()) {
            stretch = read(space, filter, new PageRequest(500, stretch == null ? null : stretch.cursor()));
            stretch.entries().forEach(entry -> Evolve.apply(then, EventCodec.decode(entry.stored()), entry.stored()));
        }
        return then.key(space, id);
    }

    /** When the key was made here or, whatever its {@code createdAt} says, imported. */
    public Instant arrivalOf(Key key) {
        List<Entry> first = read(
                        key.space(),
                        new EventFilter(key.id(), null, null, null, null, null, null, null),
                        new PageRequest(1, null))
                .entries();
        return first.isEmpty()
                ? key.createdAt()
                : EventCodec.decode(first.get(0).stored()).time();
    }

    private Stretch merge(String space, EventFilter filter, PageRequest paging, boolean backwards, List<Long> start) {
        char kind = backwards ? 'b' : 'e';
        List<Long> offsets = requireNonNullElse(Cursors.read(paging, kind, this::offsets), start);
        PartitionSearch.Query query =
                new PartitionSearch.Query(space, filter, sweep(space, filter), paging.limit(), backwards);
        List<PartitionSearch> searches = IntStream.range(0, partitions)
                .mapToObj(p -> new PartitionSearch(store, query, p, offsets.get(p), new ScanLimit(partitions)))
                .toList();
        Supplier<String> cursor = () ->
                cursor(kind, searches.stream().map(PartitionSearch::nextOffset).toList());
        List<Entry> entries = new ArrayList<>();
        PageMemoryLimit room = new PageMemoryLimit();
        while (entries.size() < paging.limit() && !room.isFull()) {
            PartitionSearch next = Collections.min(searches, Comparator.comparingLong(PartitionSearch::rank));
            if (!next.hasHit()) {
                break;
            }
            entries.add(new Entry(room.take(next.take()), cursor.get()));
        }
        return new Stretch(entries, cursor.get(), searches.stream().anyMatch(PartitionSearch::hasMore));
    }

    private @Nullable String sweep(String space, EventFilter filter) {
        Key key = filter.key() == null ? null : ledger.key(space, filter.key());
        return key != null && key.isRevoked() ? IndexLayout.sweep(key.owner(), key.version()) : null;
    }

    private String cursor(char kind, List<Long> offsets) {
        return Cursors.write(kind, out -> out.varint(topicMark).list(offsets, (list, offset) -> list.varint(offset)));
    }

    private List<Long> offsets(ByteReader in) {
        long mark = in.varint();
        List<Long> offsets = in.list(ByteReader::varint);
        if (mark != topicMark || offsets.size() != partitions) {
            throw Cursors.foreign();
        }
        return offsets;
    }
}

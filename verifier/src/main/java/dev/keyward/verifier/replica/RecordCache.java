package dev.keyward.verifier.replica;

import dev.keyward.verifier.table.OffHeapTable;
import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The store's secrets and owners in packed form, outside the heap.
 *
 * <p>It is never stale. The only way in is from the store: a caller notes the {@link #version} before it reads there, and
 * what it read is kept only if nothing in that segment was invalidated meanwhile. A version is odd while a
 * write is under way, and then nothing is kept. It starts empty with each process, so
 * nothing that happened to the disk or between two runs can reach it.
 */
final class RecordCache {
    private final OffHeapTable table;
    private final AtomicLongArray versions;

    RecordCache(long maxBytes) {
        this.table = new OffHeapTable(maxBytes);
        this.versions = new AtomicLongArray(table.segmentCount());
    }

    /** Reads a record while nothing can change it. Null if it is not cached. */
    <T> @Nullable T get(TableKey key, Function<Segment, T> reader) {
        Segment segment = table.segmentOf(key);
        synchronized (segment) {
            return segment.find(key, 0) ? reader.apply(segment) : null;
        }
    }

    long version(TableKey key) {
        return versions.get(table.segmentOf(key).number());
    }

    /** For a reader of many records. */
    long[] versions() {
        return IntStream.range(0, versions.length()).mapToLong(versions::get).toArray();
    }

    /** Keeps a record that a check needed, if need be in place of others. */
    void put(TableKey key, byte[] packed, long versionBeforeReading) {
        keep(key, packed, versionBeforeReading, true);
    }

    /** Keeps a record that no check has needed yet, if there is room. */
    void offer(TableKey key, byte[] packed, long[] versionsBeforeReading) {
        keep(key, packed, versionsBeforeReading[table.segmentOf(key).number()], false);
    }

    /** To be called before the store has the new record. Until it is invalidated, it is read from the store. */
    void suspend(TableKey key) {
        remove(key, version -> version | 1);
    }

    /** To be called once the store has the whole batch. */
    void invalidate(TableKey key) {
        remove(key, version -> (version | 1) + 1);
    }

    void invalidateAll() {
        table.forEachSegment(segment -> {
            versions.addAndGet(segment.number(), 2);
            segment.clear();
        });
    }

    long size() {
        return table.size();
    }

    boolean hasRoom() {
        return table.fullness() < 0.85;
    }

    private void remove(TableKey key, LongUnaryOperator nextVersion) {
        Segment segment = table.segmentOf(key);
        synchronized (segment) {
            versions.set(segment.number(), nextVersion.applyAsLong(versions.get(segment.number())));
            if (segment.find(key, 0)) {
                segment.remove();
            }
        }
    }

    private void keep(TableKey key, byte[] packed, long version, boolean evict) {
        Segment segment = table.segmentOf(key);
        synchronized (segment) {
            if (version % 2 == 0
                    && versions.get(segment.number()) == version
                    && !segment.find(key, 0)
                    && segment.add(key, 0, packed.length, evict)) {
                segment.setValue(packed);
            }
        }
    }
}

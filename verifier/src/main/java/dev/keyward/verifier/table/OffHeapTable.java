package dev.keyward.verifier.table;

import java.util.function.Consumer;

/**
 * A map from bytes to bytes in direct memory, which takes that memory as it fills, up to a bound. It is split into
 * {@link Segment}s so that threads seldom meet: find a key's segment, and use it while holding its monitor.
 *
 * <p>It lasts as long as the process, and touches no file.
 */
public final class OffHeapTable {
    private static final int MAX_SEGMENTS =
            Math.min(256, 16 * Runtime.getRuntime().availableProcessors());
    private static final long MIN_SEGMENT_BYTES = 8L * Segment.PAGE_BYTES;

    private final Segment[] segments;

    public OffHeapTable(long maxBytes) {
        int count = (int) Long.highestOneBit(Math.max(1, Math.min(MAX_SEGMENTS, maxBytes / MIN_SEGMENT_BYTES)));
        this.segments = new Segment[count];
        for (int number = 0; number < count; number++) {
            segments[number] = new Segment(number, maxBytes / count);
        }
    }

    /** All the variants of a key lie in one segment. */
    public Segment segmentOf(TableKey key) {
        return segments[(int) (key.hash() >>> 40) & (segments.length - 1)];
    }

    public Segment segment(int number) {
        return segments[number];
    }

    public int segmentCount() {
        return segments.length;
    }

    /** Takes each segment's monitor in turn. */
    public void forEachSegment(Consumer<Segment> action) {
        for (Segment segment : segments) {
            synchronized (segment) {
                action.accept(segment);
            }
        }
    }

    /** The number of entries. */
    public long size() {
        long[] sum = {0};
        forEachSegment(segment -> sum[0] += segment.size());
        return sum[0];
    }

    /** The share of its bound that the fullest segment's entries take. */
    public double fullness() {
        double[] most = {0};
        forEachSegment(segment -> most[0] = Math.max(most[0], segment.fullness()));
        return most[0];
    }

    public Sweep sweep() {
        return new Sweep();
    }

    /**
     * One pass over the entries, a page at a time, so that no check waits for long. An entry that is there from its
     * start to its end is visited exactly once. For one thread at a time.
     */
    public final class Sweep {
        private int segment;
        private int page;

        private Sweep() {}

        public boolean isDone() {
            return segment == segments.length;
        }

        /** Goes on for about this many entries. The visitor gets a segment that stands on each, and must add none. */
        public void advance(long entries, Consumer<Segment> visitor) {
            for (long left = entries; left > 0 && !isDone(); ) {
                Segment current = segments[segment];
                synchronized (current) {
                    if (page < current.pageCount()) {
                        left -= current.visit(page++, visitor);
                    } else {
                        segment++;
                        page = 0;
                    }
                }
            }
        }
    }
}

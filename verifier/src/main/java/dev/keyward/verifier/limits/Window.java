package dev.keyward.verifier.limits;

import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;

/**
 * The current window of one subject and one length, as the entry that a {@link Segment} stands on. Every use holds that
 * segment's monitor.
 *
 * <pre>
 * key: subject      variant: seconds      value: start own shared others flags (run count)...
 *
 * shared   how much of own the fleet has been told
 * others   the sum of other runs' counts
 * run      a hash of another run's id; even for this window, odd for the next, from a run whose clock is ahead
 * </pre>
 */
final class Window {
    static final int START = 0;
    static final int OWN = 1;
    static final int SHARED = 2;
    static final int OTHERS = 3;

    /** It is in the queue for sharing. */
    static final long QUEUED = 1;

    /** It has reached a limit. */
    static final long USED_UP = 2;

    /** It was checked after that. */
    static final long ASKED_AGAIN = 4;

    private static final int FLAGS = 4;
    private static final int RUNS = 5;
    private static final int MAX_RUNS = 2048;
    private static final long EARLY = 1;

    private Window() {}

    /** Stands on the window that {@code nowSeconds} lies in, if the subject has one of this length. */
    static boolean find(Segment entry, TableKey subject, int seconds, long nowSeconds) {
        if (!entry.find(subject, seconds)) {
            return false;
        }
        // Only forwards, so that a clock that steps back gives nothing twice.
        if (nowSeconds >= end(entry)) {
            roll(entry, nowSeconds);
        }
        return true;
    }

    /** As {@link #find}, and makes one if need be. False only for a subject that is too long to be a real one. */
    static boolean open(Segment entry, TableKey subject, int seconds, long nowSeconds) {
        if (find(entry, subject, seconds, nowSeconds)) {
            return true;
        }
        if (!add(entry, subject, seconds, 0, nowSeconds)) {
            return false;
        }
        entry.set(START, startOf(seconds, nowSeconds));
        return true;
    }

    static long startOf(int seconds, long nowSeconds) {
        return nowSeconds - nowSeconds % seconds;
    }

    static long end(Segment entry) {
        return entry.get(START) + entry.variant();
    }

    static long untold(Segment entry) {
        return entry.get(OWN) - entry.get(SHARED);
    }

    static boolean has(Segment entry, long flag) {
        return (entry.get(FLAGS) & flag) != 0;
    }

    static void set(Segment entry, long flag, boolean on) {
        entry.set(FLAGS, on ? entry.get(FLAGS) | flag : entry.get(FLAGS) & ~flag);
    }

    /** Whether it holds nothing that could count at this time or later. */
    static boolean isOver(Segment entry, long nowSeconds) {
        boolean early = false;
        for (int run = RUNS; nowSeconds >= end(entry) && run < fields(entry); run += 2) {
            early |= (entry.get(run) & EARLY) != 0;
        }
        return nowSeconds >= end(entry) + (early ? entry.variant() : 0);
    }

    /** What evicting it would give away: nothing once it has ended, then more with its count, and most at its limit. */
    static int worth(Segment entry, long nowSeconds) {
        if (nowSeconds >= end(entry)) {
            return isOver(entry, nowSeconds) ? 0 : 1;
        }
        if (has(entry, USED_UP)) {
            return has(entry, ASKED_AGAIN) ? Segment.MAX_WORTH : Segment.MAX_WORTH - 1;
        }
        return Long.SIZE - Long.numberOfLeadingZeros(entry.get(OWN) + entry.get(OTHERS));
    }

    /** Takes in another run's count, which is absolute. */
    static void learn(Segment entry, TableKey subject, long runHash, long windowStart, long count, long nowSeconds) {
        boolean early = windowStart == end(entry);
        if (count <= 0 || (!early && windowStart != entry.get(START))) {
            return;
        }
        long run = early ? runHash | EARLY : runHash & ~EARLY;
        int place = placeOf(entry, subject, run, nowSeconds);
        long before = entry.get(place) == run ? entry.get(place + 1) : 0;
        if (count > before) {
            entry.set(place, run);
            entry.set(place + 1, count);
            entry.set(OTHERS, entry.get(OTHERS) + (early ? 0 : count - before));
        }
    }

    /**
     * The run's own place, or a free one. With too many runs, that of the smallest count: it stays in the sum, and at
     * worst is added again.
     */
    private static int placeOf(Segment entry, TableKey subject, long run, long nowSeconds) {
        int fields = fields(entry);
        int smallest = RUNS;
        for (int place = RUNS; place < fields; place += 2) {
            if (entry.get(place) == run) {
                return place;
            }
            smallest = entry.get(place + 1) < entry.get(smallest + 1) ? place : smallest;
        }
        int runs = (fields - RUNS) / 2;
        if (runs > 0 && (entry.get(smallest + 1) == 0 || runs == MAX_RUNS)) {
            return smallest;
        }
        byte[] value = entry.value();
        int seconds = entry.variant();
        entry.remove();
        if (!add(entry, subject, seconds, Math.max(1, 2 * runs), nowSeconds)) {
            throw new IllegalStateException("A page holds any subject with its runs");
        }
        entry.setValue(value);
        return fields;
    }

    private static boolean add(Segment entry, TableKey subject, int seconds, int runs, long nowSeconds) {
        int bytes = (RUNS + 2 * runs) * Long.BYTES;
        return entry.add(subject, seconds, bytes, false)
                || entry.addOverLeastWorth(subject, seconds, bytes, other -> worth(other, nowSeconds));
    }

    private static void roll(Segment entry, long nowSeconds) {
        boolean isNext = nowSeconds < end(entry) + entry.variant();
        long others = 0;
        for (int run = RUNS; run < fields(entry); run += 2) {
            boolean kept = isNext && (entry.get(run) & EARLY) != 0;
            entry.set(run, kept ? entry.get(run) & ~EARLY : 0);
            entry.set(run + 1, kept ? entry.get(run + 1) : 0);
            others += entry.get(run + 1);
        }
        entry.set(START, startOf(entry.variant(), nowSeconds));
        entry.set(OWN, 0);
        entry.set(SHARED, 0);
        entry.set(OTHERS, others);
        set(entry, USED_UP | ASKED_AGAIN, false);
    }

    private static int fields(Segment entry) {
        return entry.valueLength() / Long.BYTES;
    }
}

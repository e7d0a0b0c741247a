package dev.keyward.verifier.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.fleet.WindowId;
import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The current window of one subject, length and scope, as the entry that a {@link Segment} stands on. Every use holds that
 * segment's monitor.
 *
 * <pre>
 * key: the subject's fingerprint      variant: the length, or the complement of the scope's tag
 * value: head own shared others before (run count)... [name nameLength]
 *
 * head     number(34 bits) length(22) flags(8), as in a {@link WindowId}
 * shared   how much of own the fleet has been told
 * others   the sum of other runs' counts
 * before   notice(13 bits), which stands for the last notice of its quota; own in the window before(51), if it slides
 * run      a hash of another run's id. Its lowest two bits say which window the count is of: this one, the one before,
 *          or the next, from a run whose clock is ahead
 * name     of the subject, where the fleet must be told it
 * </pre>
 */
final class Window {
    static final int OWN = 1;
    static final int SHARED = 2;
    static final int OTHERS = 3;

    /** It is in the queue for sharing at once. */
    static final long QUEUED = 1;

    /** It is in the queue for sharing within a second. */
    static final long QUEUED_FOR_LATER = 1 << 1;

    /** It has reached a limit. */
    static final long USED_UP = 1 << 2;

    /** It was checked after that. */
    static final long ASKED_AGAIN = 1 << 3;

    /** Its counts are kept for one more window. */
    static final long SLIDING = 1 << 4;

    /** The fleet has not been told all of this run's count in the window before. */
    static final long BEFORE_UNTOLD = 1 << 5;

    static final int MAX_NOTICE = (1 << 13) - 1;

    /** Above every limit, and so low that the counts of all runs add up without overflow. */
    static final long MAX_COUNT = (1L << 51) - 1;

    private static final long NAMED = 1 << 6;
    private static final int HEAD = 0;
    private static final int BEFORE = 4;
    private static final int RUNS = 5;
    private static final int MAX_RUNS = 2048;
    private static final int LENGTH_SHIFT = 8;
    private static final int NUMBER_SHIFT = 30;
    private static final int NOTICE_SHIFT = 51;
    private static final long WHICH = 3;
    private static final long CURRENT = 0;
    private static final long EARLY = 1;
    private static final long PREVIOUS = 2;

    private Window() {}

    static int variantOf(int length, int scopeTag) {
        return scopeTag == 0 ? length : ~scopeTag;
    }

    /** Stands on the subject's window of this variant, if it has one, and moves it on to {@code number}. */
    static boolean find(Segment entry, TableKey subject, int variant, long number) {
        if (!entry.find(subject, variant)) {
            return false;
        }
        // Only forwards, so that a clock that steps back gives nothing twice.
        if (number > number(entry)) {
            roll(entry, number);
        }
        return true;
    }

    /** Adds a window that {@link #find} did not find, and stands on it. */
    static void add(Segment entry, TableKey subject, WindowId window, byte @Nullable [] name, long nowSeconds) {
        int nameFields = name == null ? 0 : fieldsOfName(name.length);
        make(entry, subject, variantOf(window.length(), window.scopeTag()), RUNS + nameFields, nowSeconds);
        if (name != null) {
            entry.setValue(ByteBuffer.allocate(RUNS * Long.BYTES + name.length)
                    .put(RUNS * Long.BYTES, name)
                    .array());
            entry.set(RUNS + nameFields - 1, name.length);
        }
        entry.set(HEAD, (window.number() << NUMBER_SHIFT) | ((long) window.length() << LENGTH_SHIFT));
        set(entry, NAMED, name != null);
    }

    static long number(Segment entry) {
        return entry.get(HEAD) >>> NUMBER_SHIFT;
    }

    static int length(Segment entry) {
        return (int) ((entry.get(HEAD) & ((1L << NUMBER_SHIFT) - 1)) >>> LENGTH_SHIFT);
    }

    /** Of this window for 0, and of the one before for -1. */
    static WindowId id(Segment entry, int offset) {
        int variant = entry.variant();
        return new WindowId(length(entry), variant < 0 ? ~variant : 0, number(entry) + offset, has(entry, SLIDING));
    }

    static @Nullable String name(Segment entry) {
        return has(entry, NAMED)
                ? new String(entry.value(), endOfRuns(entry) * Long.BYTES, (int) entry.get(fields(entry) - 1), UTF_8)
                : null;
    }

    static long used(Segment entry) {
        return entry.get(OWN) + entry.get(OTHERS);
    }

    static long ownBefore(Segment entry) {
        return entry.get(BEFORE) & MAX_COUNT;
    }

    /** By the whole fleet in the window before, if it slides. */
    static long usedBefore(Segment entry) {
        long sum = ownBefore(entry);
        for (int run = RUNS, end = endOfRuns(entry); run < end; run += 2) {
            sum += (entry.get(run) & WHICH) == PREVIOUS ? entry.get(run + 1) : 0;
        }
        return sum;
    }

    static long untold(Segment entry) {
        return entry.get(OWN) - entry.get(SHARED);
    }

    /** 0 until one is set in this window. */
    static int notice(Segment entry) {
        return (int) (entry.get(BEFORE) >>> NOTICE_SHIFT);
    }

    static void setNotice(Segment entry, int notice) {
        entry.set(BEFORE, ((long) notice << NOTICE_SHIFT) | ownBefore(entry));
    }

    static boolean has(Segment entry, long flag) {
        return (entry.get(HEAD) & flag) != 0;
    }

    static void set(Segment entry, long flag, boolean on) {
        entry.set(HEAD, on ? entry.get(HEAD) | flag : entry.get(HEAD) & ~flag);
    }

    /** Whether it holds nothing that could count at this time or later. */
    static boolean isOver(Segment entry, long nowSeconds) {
        if (nowSeconds < countsUntil(entry, 0)) {
            return false;
        }
        boolean early = false;
        for (int run = RUNS, end = endOfRuns(entry); run < end; run += 2) {
            early |= (entry.get(run) & WHICH) == EARLY;
        }
        return !early || nowSeconds >= countsUntil(entry, 1);
    }

    /** What evicting it would give away: nothing once it has ended, then more with its count, and most at its limit. */
    static int worth(Segment entry, long nowSeconds) {
        if (nowSeconds >= countsUntil(entry, 0)) {
            return isOver(entry, nowSeconds) ? 0 : 1;
        }
        if (has(entry, USED_UP)) {
            return has(entry, ASKED_AGAIN) ? Segment.MAX_WORTH : Segment.MAX_WORTH - 1;
        }
        return Long.SIZE - Long.numberOfLeadingZeros(used(entry) + (has(entry, SLIDING) ? usedBefore(entry) : 0));
    }

    /** Takes in another run's count, which is absolute. The entry moves within its segment if it has to grow. */
    static void learn(Segment entry, TableKey subject, long runHash, long number, long count, long nowSeconds) {
        long ahead = number - number(entry);
        if (count <= 0 || ahead > 1 || ahead < (has(entry, SLIDING) ? -1 : 0)) {
            return;
        }
        long run = (runHash & ~WHICH) | (ahead == 0 ? CURRENT : ahead > 0 ? EARLY : PREVIOUS);
        int place = placeOf(entry, subject, run, nowSeconds);
        long before = entry.get(place) == run ? entry.get(place + 1) : 0;
        if (count > before) {
            entry.set(place, run);
            entry.set(place + 1, count);
            entry.set(OTHERS, entry.get(OTHERS) + (ahead == 0 ? count - before : 0));
        }
    }

    private static long countsUntil(Segment entry, int offset) {
        return WindowId.latestEnd(length(entry), number(entry) + offset + (has(entry, SLIDING) ? 1 : 0));
    }

    /**
     * The run's own place, or a free one. With too many runs, that of the smallest count: it stays in the sum, and at
     * worst is added again.
     */
    private static int placeOf(Segment entry, TableKey subject, long run, long nowSeconds) {
        int end = endOfRuns(entry);
        int smallest = RUNS;
        for (int place = RUNS; place < end; place += 2) {
            if (entry.get(place) == run) {
                return place;
            }
            smallest = entry.get(place + 1) < entry.get(smallest + 1) ? place : smallest;
        }
        int runs = (end - RUNS) / 2;
        if (runs > 0 && (entry.get(smallest + 1) == 0 || runs == MAX_RUNS)) {
            return smallest;
        }
        byte[] value = entry.value();
        int split = end * Long.BYTES;
        int added = 2 * Math.max(1, runs) * Long.BYTES;
        byte[] grown = new byte[value.length + added];
        System.arraycopy(value, 0, grown, 0, split);
        System.arraycopy(value, split, grown, split + added, value.length - split);
        int variant = entry.variant();
        entry.remove();
        make(entry, subject, variant, grown.length / Long.BYTES, nowSeconds);
        entry.setValue(grown);
        return end;
    }

    private static void make(Segment entry, TableKey subject, int variant, int fields, long nowSeconds) {
        int bytes = fields * Long.BYTES;
        if (!entry.add(subject, variant, bytes, false)
                && !entry.addOverLeastWorth(subject, variant, bytes, other -> worth(other, nowSeconds))) {
            throw new IllegalStateException("A page holds any subject with its runs");
        }
    }

    private static void roll(Segment entry, long number) {
        long steps = number - number(entry);
        boolean slides = has(entry, SLIDING);
        long others = 0;
        for (int run = RUNS, end = endOfRuns(entry); run < end; run += 2) {
            long which = entry.get(run) & WHICH;
            long ahead = (which == EARLY ? 1 : which == CURRENT ? 0 : -1) - steps;
            boolean kept = entry.get(run + 1) > 0 && (ahead == 0 || (ahead == -1 && slides));
            entry.set(run, kept ? (entry.get(run) & ~WHICH) | (ahead == 0 ? CURRENT : PREVIOUS) : 0);
            entry.set(run + 1, kept ? entry.get(run + 1) : 0);
            others += ahead == 0 ? entry.get(run + 1) : 0;
        }
        boolean keepsOwn = slides && steps == 1;
        set(entry, BEFORE_UNTOLD, keepsOwn && untold(entry) > 0);
        set(entry, USED_UP | ASKED_AGAIN, false);
        entry.set(HEAD, entry.get(HEAD) + (steps << NUMBER_SHIFT));
        entry.set(BEFORE, keepsOwn ? entry.get(OWN) : 0);
        entry.set(OWN, 0);
        entry.set(SHARED, 0);
        entry.set(OTHERS, others);
    }

    private static int endOfRuns(Segment entry) {
        int fields = fields(entry);
        return has(entry, NAMED) ? fields - fieldsOfName((int) entry.get(fields - 1)) : fields;
    }

    private static int fieldsOfName(int bytes) {
        return 1 + (bytes + Long.BYTES - 1) / Long.BYTES;
    }

    private static int fields(Segment entry) {
        return entry.valueLength() / Long.BYTES;
    }
}

package dev.keyward.schemas.fleet;

import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.keys.CalendarPeriod;
import dev.keyward.schemas.keys.RateLimit;
import java.time.LocalDate;
import java.util.List;

/**
 * One window of a limit, as the fleet names it. Limits with the same length and scope count in the same windows, so what
 * was spent under one plan stays spent under the next.
 *
 * <p>A window of the calendar is named by the local date on which it starts, and not by an instant. So a new time zone or
 * billing day moves its end, and opens no window twice.
 *
 * @param length seconds, or one of {@link #DAY}, {@link #WEEK} and {@link #MONTH}
 * @param scopeTag 0, or a hash of the limit's scope and length
 * @param number how many such windows started before it, since 1970. Weeks count from the Monday before that
 * @param sliding it still counts during the next window
 */
@Since(2)
public record WindowId(int length, int scopeTag, long number, boolean sliding) {
    public static final int DAY = RateLimit.MAX_WINDOW_SECONDS + 1;
    public static final int WEEK = DAY + 1;
    public static final int MONTH = DAY + 2;

    /** The partition of the batches whose windows last over an hour. */
    public static final int LASTING_PARTITION = 3;

    /** No local midnight lies further from UTC's. */
    private static final int MAX_OFFSET_SECONDS = 14 * 3600;

    private static final long MAX_SECONDS = 1L << 33;
    private static final int DAYS_SINCE_MONDAY_AT_EPOCH = 3;

    public WindowId {
        if (length < 1
                || length > MONTH
                || scopeTag < 0
                || number < 0
                || number > MAX_SECONDS / nominalSeconds(length)) {
            throw new IllegalArgumentException("No limit has such a window");
        }
    }

    public static int lengthOf(RateLimit limit) {
        CalendarPeriod per = limit.per();
        return per == null
                ? limit.nominalSeconds()
                : switch (per) {
                    case DAY -> DAY;
                    case WEEK -> WEEK;
                    case MONTH -> MONTH;
                };
    }

    /** It has 31 bits, so two scopes of one subject practically never share one. If they do, they count together. */
    public static int scopeTagOf(RateLimit limit) {
        String scope = limit.scope();
        if (scope == null) {
            return 0;
        }
        long hash = lengthOf(limit);
        for (int i = 0; i < scope.length(); i++) {
            hash = (hash ^ (hash >>> 29) ^ scope.charAt(i)) * 0x9E3779B97F4A7C15L;
        }
        return Math.max(1, (int) (hash >>> 33));
    }

    public static boolean isOfCalendar(int length) {
        return length >= DAY;
    }

    /** The local day, counted from the epoch, on which a window of the calendar starts. */
    public static long firstDayOf(int length, long number, int cycleDay) {
        if (length != MONTH) {
            return length == DAY ? number : 7 * number - DAYS_SINCE_MONDAY_AT_EPOCH;
        }
        LocalDate first = LocalDate.of(1970 + (int) Math.floorDiv(number, 12), 1 + Math.floorMod(number, 12), 1);
        return first.toEpochDay() + Math.min(cycleDay, first.lengthOfMonth()) - 1;
    }

    /** The number of the window of the calendar that a local day lies in. */
    public static long numberOfDay(int length, long epochDay, int cycleDay) {
        if (length != MONTH) {
            return length == DAY ? epochDay : Math.floorDiv(epochDay + DAYS_SINCE_MONDAY_AT_EPOCH, 7);
        }
        LocalDate day = LocalDate.ofEpochDay(epochDay);
        boolean started = day.getDayOfMonth() >= Math.min(cycleDay, day.lengthOfMonth());
        return (day.getYear() - 1970) * 12L + day.getMonthValue() - (started ? 1 : 2);
    }

    /** The epoch second by which a window has ended, in any time zone and for any billing day. */
    public static long latestEnd(int length, long number) {
        return isOfCalendar(length)
                ? firstDayOf(length, number + 1, 31) * RateLimit.DAY_SECONDS + MAX_OFFSET_SECONDS
                : (number + 1) * length;
    }

    /** The epoch second before which it has started nowhere. */
    public long earliestStart() {
        return isOfCalendar(length)
                ? firstDayOf(length, number, 1) * RateLimit.DAY_SECONDS - MAX_OFFSET_SECONDS
                : number * length;
    }

    /** The epoch second from which it counts nowhere. */
    public long countsUntil() {
        return latestEnd(length, sliding ? number + 1 : number);
    }

    /** Whether release 0.1 has such windows. */
    public boolean isPlain() {
        return !isOfCalendar(length) && scopeTag == 0 && !sliding;
    }

    /** The partition of {@code counters} that has its batches. */
    public int partition() {
        long seconds = sliding ? 2L * length : length;
        List<Integer> longest = SharedCount.LONGEST_WINDOW_SECONDS;
        return seconds <= longest.get(0) ? 0 : seconds <= longest.get(1) ? 1 : LASTING_PARTITION;
    }

    private static int nominalSeconds(int length) {
        return switch (length) {
            case DAY -> RateLimit.DAY_SECONDS;
            case WEEK -> 7 * RateLimit.DAY_SECONDS;
            case MONTH -> RateLimit.MAX_WINDOW_SECONDS;
            default -> length;
        };
    }
}

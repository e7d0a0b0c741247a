package dev.keyward.verifier.limits;

import dev.keyward.schemas.fleet.WindowId;
import dev.keyward.schemas.keys.RateLimit;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLongArray;

/** Says which window a time lies in, and when a window starts, in one time zone. Any thread may use it. */
public final class WindowCalendar {
    static final WindowCalendar UTC = new WindowCalendar(ZoneOffset.UTC);

    private static final int REMEMBERED_DAYS = 128;
    private static final int SECONDS_BITS = 40;

    private final ZoneId zone;

    /** Each holds a day above the second at which it starts, since the zone's rules are too slow for a check. */
    private final AtomicLongArray starts = new AtomicLongArray(REMEMBERED_DAYS);

    public WindowCalendar(ZoneId zone) {
        this.zone = zone;
    }

    /** {@code length} is a {@link WindowId}'s. */
    long numberAt(int length, int cycleDay, long nowSeconds) {
        if (!WindowId.isOfCalendar(length)) {
            return nowSeconds / length;
        }
        // By the starts of days, and not by the local time, which in some zones steps back across midnight.
        long day = nowSeconds / RateLimit.DAY_SECONDS + 1;
        while (startOfDay(day) > nowSeconds) {
            day--;
        }
        return WindowId.numberOfDay(length, day, cycleDay);
    }

    /** In epoch seconds. */
    long startOf(int length, int cycleDay, long number) {
        return WindowId.isOfCalendar(length)
                ? startOfDay(WindowId.firstDayOf(length, number, cycleDay))
                : number * length;
    }

    private long startOfDay(long epochDay) {
        int place = (int) epochDay & (REMEMBERED_DAYS - 1);
        long known = starts.get(place);
        if (known != 0 && known >>> SECONDS_BITS == epochDay) {
            return known & ((1L << SECONDS_BITS) - 1);
        }
        long start = LocalDate.ofEpochDay(epochDay).atStartOfDay(zone).toEpochSecond();
        starts.set(place, (epochDay << SECONDS_BITS) | start);
        return start;
    }
}

package dev.keyward.schemas.keys;

import static java.util.Objects.requireNonNull;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * At most {@code limit} units in each window. Exactly one of {@code windowSeconds} and {@code per} says what a window is.
 *
 * @param windowSeconds the length of windows that are aligned to the UTC epoch
 * @param per in the space's time zone
 * @param sliding true or null. The window before also counts, by the share of it that is still within reach
 * @param scope it counts only checks that need this scope
 */
public record RateLimit(
        long limit,
        @Nullable Integer windowSeconds,
        @Since(2) @Nullable CalendarPeriod per,
        @Since(2) @Nullable Boolean sliding,
        @Since(2) @Nullable String scope) {
    public static final int DAY_SECONDS = 24 * 3600;
    public static final int MAX_WINDOW_SECONDS = 31 * DAY_SECONDS;
    private static final int MAX_PER_LIST = 8;
    private static final List<String> FIELDS = InputObject.namesOf(RateLimit.class);

    /** The largest integer that a structured header field can carry. */
    private static final long MAX_LIMIT = 999_999_999_999_999L;

    /** By their number in the packed form, from 1. */
    private static final List<CalendarPeriod> PERIODS =
            List.of(CalendarPeriod.DAY, CalendarPeriod.WEEK, CalendarPeriod.MONTH);

    private static final int PERIOD = 3;
    private static final int SLIDING = 1 << 2;
    private static final int SCOPED = 1 << 3;

    public RateLimit {
        if ((windowSeconds == null) == (per == null)) {
            throw new IllegalArgumentException("A limit has either windowSeconds or per");
        }
    }

    /** In fixed windows, for every check. */
    public RateLimit(long limit, int windowSeconds) {
        this(limit, windowSeconds, null, null, null);
    }

    public RateLimit(long limit, CalendarPeriod per) {
        this(limit, null, per, null, null);
    }

    /** {@code scopeReader} holds a limit's scope against the space. */
    public static List<RateLimit> readList(InputValue value, Function<InputValue, String> scopeReader) {
        return value.list(MAX_PER_LIST, item -> read(item.fields(FIELDS), scopeReader));
    }

    private static RateLimit read(InputObject fields, Function<InputValue, String> scopeReader) {
        long limit = fields.required("limit").integer(1, MAX_LIMIT);
        Integer seconds = fields.orNull("windowSeconds", value -> (int) value.integer(1, MAX_WINDOW_SECONDS));
        CalendarPeriod per = fields.orNull("per", value -> value.oneOf(CalendarPeriod.values(), CalendarPeriod::label));
        if (seconds == null && per == null) {
            throw fields.at("windowSeconds").invalid("is required, unless 'per' is day, week or month.");
        } else if (seconds != null && per != null) {
            throw fields.at("per").invalid("cannot be sent with 'windowSeconds'. Send one of them.");
        }
        return new RateLimit(
                limit, seconds, per, fields.boolUnless("sliding", false), fields.orNull("scope", scopeReader));
    }

    public boolean slides() {
        return Boolean.TRUE.equals(sliding);
    }

    /** The length of a window, taking a day as 24 hours and a month as 31 days. */
    public int nominalSeconds() {
        return per == null ? requireNonNull(windowSeconds) : per.mostDays() * DAY_SECONDS;
    }

    /** Whether its windows last a day or longer. */
    public boolean isQuota() {
        return nominalSeconds() >= DAY_SECONDS;
    }

    /** Writes {@code limit flags(1) [windowSeconds] [scope]}. The lowest two flags are the period, or 0. */
    public void writeTo(ByteWriter out) {
        out.varint(limit)
                .tag((per == null ? 0 : 1 + PERIODS.indexOf(per))
                        | (slides() ? SLIDING : 0)
                        | (scope == null ? 0 : SCOPED));
        if (windowSeconds != null) {
            out.varint(windowSeconds);
        }
        if (scope != null) {
            out.text(scope);
        }
    }

    public static RateLimit readFrom(ByteReader in) {
        long limit = in.varint();
        int flags = in.tag();
        if (flags > (PERIOD | SLIDING | SCOPED)) {
            throw new UnreadableRecordException("a limit has a flag that this release does not know");
        }
        int period = flags & PERIOD;
        return new RateLimit(
                limit,
                period == 0 ? Integer.valueOf(Math.toIntExact(in.varint())) : null,
                period == 0 ? null : PERIODS.get(period - 1),
                (flags & SLIDING) == 0 ? null : Boolean.TRUE,
                (flags & SCOPED) == 0 ? null : in.text());
    }
}

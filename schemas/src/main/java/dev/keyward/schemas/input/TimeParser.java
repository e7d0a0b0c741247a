package dev.keyward.schemas.input;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads times. Only forms that name one instant everywhere are taken. */
public final class TimeParser {
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
    private static final Pattern TIME =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\d[Tt]\\d\\d:\\d\\d(:\\d\\d(\\.\\d{1,9})?)?([Zz]|[+-]\\d\\d:\\d\\d)");
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999999999Z");

    private TimeParser() {}

    /** A time with an offset, or a date, which means the last millisecond of that day in UTC. */
    public static Instant endOf(InputValue value) {
        return read(value, Duration.ofDays(1).minusMillis(1));
    }

    /** A time with an offset, or a date, which means the start of that day in UTC. */
    public static Instant startOf(InputValue value) {
        return read(value, Duration.ZERO);
    }

    private static Instant read(InputValue value, Duration intoDay) {
        Instant time = value.json().isTextual() ? parse(value.json().textValue(), intoDay) : null;
        if (time == null) {
            throw value.invalid("must be a time with an offset, such as 2031-05-01T10:00:00Z or"
                    + " 2031-05-01T10:00:00+02:00, or a date, such as 2031-05-01.");
        }
        if (time.isBefore(Instant.EPOCH) || time.isAfter(LATEST)) {
            throw value.invalid("must lie in the years 1970 to 9999, such as 2031-05-01T10:00:00Z.");
        }
        return time;
    }

    private static @Nullable Instant parse(String text, Duration intoDay) {
        try {
            if (DATE.matcher(text).matches()) {
                return LocalDate.parse(text)
                        .atStartOfDay()
                        .toInstant(ZoneOffset.UTC)
                        .plus(intoDay);
            }
            return TIME.matcher(text).matches() ? OffsetDateTime.parse(text).toInstant() : null;
        } catch (DateTimeParseException e) {
            return null;
        }
    }
}

package dev.keyward.cli.importing.columns;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rewrites times as the route takes them. What could mean two moments is refused, with the flag that settles it. */
public record DateParser(@Nullable ZoneId zone, @Nullable DateOrder order) {

    public enum DateOrder {
        DMY,
        MDY
    }

    private static final Pattern NEVER = Pattern.compile("(?i)never|none|infinity|0000-00-00.*|0001-01-01.*");
    private static final Pattern DURATION = Pattern.compile(ColumnAliases.DURATION);
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?([eE][+-]?\\d{1,2})?");
    private static final Pattern EPOCH =
            Pattern.compile("(\\d{10})(?:(\\d{3}|\\d{6}|\\d{9})(?:\\.0+)?|\\.(\\d{1,9}))?");
    private static final Pattern WRITTEN = Pattern.compile(
            "(?:[a-z]{3,9},\\s)?(?<a>\\d{1,4}|[a-z]{3,9})[-/. ]+(?<b>\\d{1,2}|[a-z]{3,9})[-/., ]+(?<c>\\d{1,4})"
                    + "(?:(?:T|,?\\s+)(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<part>\\d{1,9}))?)?"
                    + "\\s*(?<half>[ap]m)?\\s*(?<utc>Z|UTC|GMT)?\\s*(?<offset>[+-]\\d\\d(?::?\\d\\d)?)?(?:\\sUTC)?)?",
            Pattern.CASE_INSENSITIVE);

    /** Whether a value is one of the ways to write "no time". */
    public static boolean isNever(String text) {
        return NEVER.matcher(text).matches();
    }

    static boolean isDuration(String heading) {
        return DURATION.matcher(ImportField.plain(heading)).matches();
    }

    /** The time in a row's field, or null for none. A refusal names the column as the file does. */
    @Nullable
    public String read(Row row, ImportField field) {
        String text = row.text(field).orElse(null);
        if (text == null) {
            return null;
        }
        try {
            return read(field, text);
        } catch (BadRowException bad) {
            String heading = row.heading(field);
            if (isDuration(heading) && NUMBER.matcher(text).matches()) {
                throw new BadRowException(
                        ("'%1$s' is the seconds left at the time of the export, which the file does not give."
                                        + " Add them to that time, and put the sum in 'expiresAt'. For a fresh export from Kong:"
                                        + " jq '.data[] |= (if .%1$s then .expiresAt = (now + .%1$s | floor) else . end)'")
                                .formatted(heading));
            }
            throw ImportField.named(heading).equals(Optional.of(field))
                    ? bad
                    : new BadRowException("In the column '" + heading + "', " + bad.getMessage());
        }
    }

    /** A date or an RFC 3339 time, or null for none. */
    @Nullable
    public String read(ImportField field, String text) {
        if (isNever(text)) {
            return null;
        }
        if (NUMBER.matcher(text).matches()) {
            BigDecimal number = new BigDecimal(text);
            if (number.signum() == 0 && field != ImportField.EXPIRES_AT) {
                return null;
            } else if (number.scale() < 0) {
                throw new BadRowException(field, "is a number that a spreadsheet rounded. Export it again, as text.");
            }
            return epoch(field, number.toPlainString()).toString();
        }
        Matcher parts = WRITTEN.matcher(text);
        try {
            if (parts.matches()) {
                LocalDate date = date(field, parts);
                return parts.group("hour") == null
                        ? date.toString()
                        : date.atTime(time(parts))
                                .atZone(zoneOf(field, parts))
                                .toInstant()
                                .toString();
            }
        } catch (DateTimeException | NumberFormatException e) {
            throw notATime(field);
        }
        throw notATime(field);
    }

    /** From 2001 to 2286 the number of digits shows the unit. */
    private static Instant epoch(ImportField field, String text) {
        Matcher digits = EPOCH.matcher(text);
        if (!digits.matches()) {
            throw new BadRowException(
                    field,
                    "is a number, but no Unix time in seconds or milliseconds: it may be a duration or"
                            + " a spreadsheet's day count. Write it as 2031-05-01 or 2031-05-01T10:00:00Z."
                            + (text.equals("0") || text.equals("-1")
                                    ? " If it stands for no time, write 'never'."
                                    : ""));
        }
        String fraction = digits.group(2) != null ? digits.group(2) : digits.group(3);
        return Instant.ofEpochSecond(Long.parseLong(digits.group(1)), nanos(fraction));
    }

    private LocalDate date(ImportField field, Matcher parts) {
        String a = parts.group("a");
        String b = parts.group("b");
        String c = parts.group("c");
        if (a.length() == 4 && !isWord(a)) {
            return LocalDate.of(Integer.parseInt(a), month(b), Integer.parseInt(c));
        } else if (c.length() != 4) {
            throw new BadRowException(field, "needs a year of four digits, as in 2031-05-01.");
        }
        boolean dayFirst = isWord(b) || (!isWord(a) && isDayFirst(field, parts));
        return LocalDate.of(Integer.parseInt(c), month(dayFirst ? b : a), Integer.parseInt(dayFirst ? a : b));
    }

    private boolean isDayFirst(ImportField field, Matcher parts) {
        int a = Integer.parseInt(parts.group("a"));
        int b = Integer.parseInt(parts.group("b"));
        if (order != null) {
            return order == DateOrder.DMY;
        } else if (a <= 12 && b <= 12 && a != b) {
            throw new BadRowException(
                    field,
                    "is " + parts.group() + ", where the day or the month may come first. Say which with"
                            + " --date-order dmy or --date-order mdy.");
        }
        return a > 12;
    }

    private static LocalTime time(Matcher parts) {
        int hour = Integer.parseInt(parts.group("hour"));
        String half = parts.group("half");
        if (half != null && hour <= 12) {
            hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
        }
        String second = parts.group("second");
        return LocalTime.of(
                hour,
                Integer.parseInt(parts.group("minute")),
                second == null ? 0 : Integer.parseInt(second),
                nanos(parts.group("part")));
    }

    private ZoneId zoneOf(ImportField field, Matcher parts) {
        if (parts.group("offset") != null) {
            return ZoneOffset.of(parts.group("offset"));
        } else if (parts.group("utc") != null) {
            return ZoneOffset.UTC;
        } else if (zone == null) {
            throw new BadRowException(
                    field,
                    "is " + parts.group() + ", which has no time zone. Name it, as in --time-zone UTC or"
                            + " --time-zone Europe/Berlin.");
        }
        return zone;
    }

    private static int month(String text) {
        if (!isWord(text)) {
            return Integer.parseInt(text);
        }
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("no such month"))
                .getValue();
    }

    private static int nanos(@Nullable String fraction) {
        return fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
    }

    private static boolean isWord(String text) {
        return Character.isLetter(text.charAt(0));
    }

    private static BadRowException notATime(ImportField field) {
        return new BadRowException(
                field, "is no date or time that exists. Write it as 2031-05-01 or 2031-05-01T10:00:00Z.");
    }
}

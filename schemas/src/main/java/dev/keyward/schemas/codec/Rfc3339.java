package dev.keyward.schemas.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.time.LocalDate;
import java.time.Year;
import java.time.YearMonth;

/**
 * Gives what {@link Instant#toString} and {@link Instant#parse} give. Those take most of the time of reading or writing a
 * usage entry, so the two forms that Keyward writes, to the second and to the millisecond, are done here.
 */
public final class Rfc3339 {
    private static final String TO_SECOND = "0000-00-00T00:00:00Z";
    private static final String TO_MILLISECOND = "0000-00-00T00:00:00.000Z";
    private static final int DAY_SECONDS = 86_400;
    private static final long END_SECONDS = Year.of(10_000).atDay(1).toEpochDay() * DAY_SECONDS;

    private Rfc3339() {}

    public static String format(Instant time) {
        long seconds = time.getEpochSecond();
        if (seconds < 0 || seconds >= END_SECONDS || time.getNano() % 1_000_000 != 0) {
            return time.toString();
        }
        byte[] text = (time.getNano() == 0 ? TO_SECOND : TO_MILLISECOND).getBytes(ISO_8859_1);
        LocalDate day = LocalDate.ofEpochDay(seconds / DAY_SECONDS);
        int ofDay = (int) (seconds % DAY_SECONDS);
        write(text, 4, day.getYear());
        write(text, 7, day.getMonthValue());
        write(text, 10, day.getDayOfMonth());
        write(text, 13, ofDay / 3600);
        write(text, 16, ofDay / 60 % 60);
        write(text, 19, ofDay % 60);
        write(text, 23, time.getNano() / 1_000_000);
        return new String(text, ISO_8859_1);
    }

    static Instant parse(String text) {
        if (!hasForm(text, TO_SECOND) && !hasForm(text, TO_MILLISECOND)) {
            return Instant.parse(text);
        }
        int year = read(text, 0, 4);
        int month = read(text, 5, 7);
        int day = read(text, 8, 10);
        int hour = read(text, 11, 13);
        int minute = read(text, 14, 16);
        int second = read(text, 17, 19);
        if (month < 1
                || month > 12
                || !YearMonth.of(year, month).isValidDay(day)
                || hour > 23
                || minute > 59
                || second > 59) {
            return Instant.parse(text);
        }
        return Instant.ofEpochSecond(
                LocalDate.of(year, month, day).toEpochDay() * DAY_SECONDS + hour * 3600L + minute * 60L + second,
                read(text, 20, text.length() - 1) * 1_000_000L);
    }

    private static boolean hasForm(String text, String form) {
        boolean fits = text.length() == form.length();
        for (int i = 0; fits && i < form.length(); i++) {
            char c = text.charAt(i);
            fits = form.charAt(i) == '0' ? c >= '0' && c <= '9' : c == form.charAt(i);
        }
        return fits;
    }

    /** Over the zeros that lie before {@code end}. */
    private static void write(byte[] text, int end, int number) {
        for (int at = end - 1, rest = number; rest > 0; at--, rest /= 10) {
            text[at] = (byte) ('0' + rest % 10);
        }
    }

    private static int read(String text, int from, int to) {
        int number = 0;
        for (int at = from; at < to; at++) {
            number = number * 10 + text.charAt(at) - '0';
        }
        return number;
    }
}

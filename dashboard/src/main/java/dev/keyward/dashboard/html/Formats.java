package dev.keyward.dashboard.html;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.RateLimit;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Values as text. Times are in UTC, and a page's script puts them in the viewer's zone. */
public final class Formats {
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH).withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter MOMENT = DateTimeFormatter.ofPattern(
                    "d MMM uuuu, HH:mm:ss 'UTC'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);
    private static final List<Map.Entry<String, Long>> UNITS = List.of(
            Map.entry("day", 86_400L), Map.entry("hour", 3_600L), Map.entry("minute", 60L), Map.entry("second", 1L));
    private static final DefaultPrettyPrinter PRETTY = new DefaultPrettyPrinter(Separators.createDefaultInstance()
            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
            .withObjectEmptySeparator("")
            .withArrayEmptySeparator(""));

    private Formats() {}

    private static String date(Instant time) {
        return DATE.format(time);
    }

    public static String moment(Instant time) {
        return MOMENT.format(time);
    }

    /** Such as {@code 3 days ago} or {@code in 2 hours}; beyond a year, the date. */
    public static String relative(Instant time) {
        long seconds = Duration.between(Instant.now(), time).toSeconds();
        long distance = Math.abs(seconds);
        if (distance > Duration.ofDays(365).toSeconds()) {
            return date(time);
        }
        return UNITS.stream()
                .filter(unit -> distance >= Math.max(2, unit.getValue()))
                .findFirst()
                .map(unit -> count((distance + unit.getValue() / 2) / unit.getValue(), unit.getKey()))
                .map(span -> seconds < 0 ? span + " ago" : "in " + span)
                .orElse("just now");
    }

    public static String number(long number) {
        return String.format(Locale.ENGLISH, "%,d", number);
    }

    public static String count(long number, String noun) {
        return number(number) + " " + noun + (number == 1 ? "" : "s");
    }

    /** {@code RATE_LIMITED} becomes {@code Rate limited}. */
    public static String label(String code) {
        String words = code.substring(0, 1).toUpperCase(Locale.ROOT)
                + code.substring(1).toLowerCase(Locale.ROOT).replace('_', ' ');
        return words.replaceFirst("^Ip ", "IP ").replaceFirst("^Https ", "HTTPS ");
    }

    /** As a form takes them. */
    public static String limits(List<RateLimit> limits) {
        return limits.isEmpty()
                ? "unlimited"
                : limits.stream().map(Formats::limit).collect(Collectors.joining(", "));
    }

    /** The limits in force: its own, or else those of {@code source}. */
    public static String limits(@Nullable List<RateLimit> own, List<RateLimit> inherited, String source) {
        return own != null ? limits(own) : inherited.isEmpty() ? "None" : limits(inherited) + ", from " + source;
    }

    public static String json(JsonNode value) {
        try {
            return Json.mapper().writer(PRETTY).writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String limit(RateLimit limit) {
        return limit.limit() + " per "
                + (limit.per() == null
                        ? window(limit.nominalSeconds())
                        : "calendar " + limit.per().label())
                + (limit.slides() ? " sliding" : "")
                + (limit.scope() == null ? "" : " for " + limit.scope());
    }

    private static String window(long seconds) {
        Map.Entry<String, Long> unit = UNITS.stream()
                .filter(each -> seconds % each.getValue() == 0)
                .findFirst()
                .orElseThrow();
        long units = seconds / unit.getValue();
        return units == 1 ? unit.getKey() : units + " " + unit.getKey() + "s";
    }

    /** The start of a key's secret. An imported key may have come without one. */
    public static String prefix(KeyAnswer key) {
        return key.prefix() == null ? "no prefix" : key.prefix() + "…";
    }
}

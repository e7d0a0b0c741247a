package dev.keyward.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.keys.CalendarPeriod;
import dev.keyward.schemas.keys.RateLimit;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Turns the text of flags into the API's values. What is allowed beyond their form is left to the server. */
public final class FlagValues {
    private static final Pattern SPAN = Pattern.compile("(\\d{1,9})([smhd])");
    private static final Pattern RATE = Pattern.compile(
            "(\\d{1,15})/(?:(?<span>\\d{0,9}[smhd])|(?<per>day|week|month))(?<sliding>\\+sliding)?(?:@(?<scope>.+))?");

    private FlagValues() {}

    /** A length of time, such as {@code 90s} or {@code 7d}. */
    public static final class Span implements ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            return text.equals("0") ? Duration.ZERO : span(text);
        }
    }

    /** A time or a date, left as it is, or a length of time, which means that long ago. */
    public static final class Past implements ITypeConverter<String> {
        @Override
        public String convert(String text) {
            return SPAN.matcher(text).matches()
                    ? Instant.now().minus(span(text)).toString()
                    : text;
        }
    }

    /** Words separated by commas or spaces. No text is the empty list, and no flag is null. */
    public static @Nullable List<String> words(@Nullable List<String> values) {
        return values == null
                ? null
                : values.stream()
                        .flatMap(Pattern.compile("[,\\s]+")::splitAsStream)
                        .filter(word -> !word.isEmpty())
                        .toList();
    }

    /** The flag of a setting without its dashes: {@code expires-at} for {@code expiresAt}. */
    public static String nameOf(Field field) {
        return field.json().replaceAll("(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    }

    /** The value of one flag. As a plain list, picocli would take it for a flag that may be repeated. */
    public record LimitList(@JsonValue List<RateLimit> limits) {}

    /** Such as {@code 60/m+sliding,5000/1d,1000/month,50/day@reports:write}, or {@code none}. */
    public static final class RateLimits implements ITypeConverter<LimitList> {
        @Override
        public LimitList convert(String text) {
            return new LimitList(
                    text.equals("none")
                            ? List.of()
                            : Stream.of(text.split(",", -1))
                                    .map(RateLimits::limit)
                                    .toList());
        }

        private static RateLimit limit(String text) {
            Matcher rate = RATE.matcher(text.strip());
            if (!rate.matches()) {
                throw new TypeConversionException(
                        "give limits such as 60/1m,5000/1d, or none. Also: 1000/month, 10/1s+sliding, 50/day@reports:write");
            }
            String per = rate.group("per");
            return new RateLimit(
                    Long.parseLong(rate.group(1)),
                    per == null ? Integer.valueOf(seconds(rate.group("span"))) : null,
                    per == null ? null : CalendarPeriod.valueOf(per.toUpperCase(Locale.ROOT)),
                    rate.group("sliding") == null ? null : Boolean.TRUE,
                    rate.group("scope"));
        }

        /** A window that an int cannot hold stays one that the server refuses. */
        private static int seconds(String window) {
            return (int)
                    Math.min(span(window.length() == 1 ? "1" + window : window).toSeconds(), Integer.MAX_VALUE);
        }
    }

    public static final class JsonObject implements ITypeConverter<JsonNode> {
        @Override
        public JsonNode convert(String text) {
            try {
                return Json.read(text.getBytes(UTF_8), ObjectNode.class);
            } catch (UnreadableRecordException e) {
                throw new TypeConversionException("give a JSON object, such as '{\"plan\": \"pro\"}'");
            }
        }
    }

    private static Duration span(String text) {
        Matcher span = SPAN.matcher(text);
        if (!span.matches()) {
            throw new TypeConversionException("give a number and a unit, such as 90s, 15m, 12h or 7d");
        }
        ChronoUnit unit = switch (span.group(2)) {
            case "s" -> ChronoUnit.SECONDS;
            case "m" -> ChronoUnit.MINUTES;
            case "h" -> ChronoUnit.HOURS;
            default -> ChronoUnit.DAYS;
        };
        return Duration.of(Long.parseLong(span.group(1)), unit);
    }
}

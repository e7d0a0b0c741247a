package dev.keyward.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One column of a table or a CSV file, whose rows are of type {@code T}. */
public final class Column<T> {
    /** What a row has in a column. */
    public interface Value<T, V> {
        @Nullable
        V of(T row);
    }

    private final String heading;
    private final Value<T, ?> value;

    private Column(String heading, Value<T, ?> value) {
        this.heading = heading;
        this.value = value;
    }

    public static <T> Column<T> of(String heading, Value<T, Object> value) {
        return new Column<>(heading, value);
    }

    /** A time, to the second. */
    public static <T> Column<T> time(String heading, Value<T, Instant> time) {
        return of(heading, row -> {
            Instant exact = time.of(row);
            return exact == null ? null : exact.truncatedTo(ChronoUnit.SECONDS);
        });
    }

    /** Nothing for null, a list of texts separated by spaces, and JSON for any other list or object. */
    public static String plain(@Nullable Object value) {
        if (value instanceof List) {
            return plainJson(Json.tree(value));
        }
        return value instanceof JsonNode json ? plainJson(json) : Objects.toString(value, "");
    }

    static String forPeople(@Nullable Object value) {
        String text = plain(value);
        return text.isEmpty() ? "-" : text;
    }

    String heading() {
        return heading;
    }

    String text(T row) {
        return plain(value.of(row));
    }

    private static String plainJson(JsonNode value) {
        if (value.isNull() || value.isMissingNode()) {
            return "";
        } else if (value.isArray() && !value.isEmpty() && value.valueStream().allMatch(JsonNode::isTextual)) {
            return value.valueStream().map(JsonNode::asText).collect(Collectors.joining(" "));
        }
        return value.isContainerNode() ? value.toString() : value.asText();
    }
}

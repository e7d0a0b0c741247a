package dev.keyward.schemas.requests;

import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.input.TimeParser;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The parameters of a URL's query, decoded. */
public record Query(Map<String, String> parameters) {
    private static final Set<String> MAY_BE_EMPTY = Set.of("cursor", "q", "reason");

    /** A plus sign that was not encoded arrives as a space. */
    private static final Pattern LOST_PLUS = Pattern.compile("(?<=\\d) (?=\\d\\d:\\d\\d$)");

    /** A parameter as a value to read. An empty filter is refused: a script's unset variable must not select all. */
    public Optional<InputValue> value(String name) {
        return Optional.ofNullable(text(name)).map(text -> InputValue.of(name, text));
    }

    public <T> @Nullable T orNull(String name, Function<InputValue, T> reader) {
        return value(name).map(reader).orElse(null);
    }

    /** As {@link #value}, with no limit on length. */
    public @Nullable String text(String name) {
        String text = parameters.get(name);
        if (text != null && text.isEmpty() && !MAY_BE_EMPTY.contains(name)) {
            throw Refusal.invalid(name, "is empty. Give it a value, or leave it out.")
                    .exception();
        }
        return text == null || text.isEmpty() ? null : text;
    }

    /** {@code reader} is one of {@link TimeParser}'s. */
    public @Nullable Instant time(String name, Function<InputValue, Instant> reader) {
        String text = text(name);
        return text == null
                ? null
                : reader.apply(InputValue.of(name, LOST_PLUS.matcher(text).replaceFirst("+")));
    }
}

package dev.keyward.schemas.requests;

import dev.keyward.schemas.input.InputValue;
import org.jspecify.annotations.Nullable;

/** Which page a caller wants: the first, or the one that an earlier page's {@code nextCursor} leads to. */
public record PageRequest(int limit, @Nullable String cursor) {
    public static final int DEFAULT_LIMIT = 50;
    public static final int MAX_LIMIT = 500;

    public static PageRequest read(Query query) {
        String limit = query.text("limit");
        return new PageRequest(limit == null ? DEFAULT_LIMIT : limit(limit), query.text("cursor"));
    }

    private static int limit(String text) {
        Object number = text.matches("\\d{1,9}") ? Integer.valueOf(text) : text;
        return (int) InputValue.of("limit", number).integer(1, MAX_LIMIT);
    }
}

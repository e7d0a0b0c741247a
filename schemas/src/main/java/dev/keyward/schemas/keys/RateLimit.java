package dev.keyward.schemas.keys;

import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import java.util.List;

/** At most {@code limit} units in each fixed window, aligned to the UTC epoch. */
public record RateLimit(long limit, int windowSeconds) {
    public static final int MAX_WINDOW_SECONDS = 31 * 24 * 3600;
    private static final int MAX_PER_LIST = 8;
    private static final List<String> FIELDS = InputObject.namesOf(RateLimit.class);

    /** The largest integer that a structured header field can carry. */
    private static final long MAX_LIMIT = 999_999_999_999_999L;

    public static List<RateLimit> readList(InputValue value) {
        return value.list(MAX_PER_LIST, item -> {
            InputObject fields = item.fields(FIELDS);
            return new RateLimit(fields.required("limit").integer(1, MAX_LIMIT), (int)
                    fields.required("windowSeconds").integer(1, MAX_WINDOW_SECONDS));
        });
    }
}

package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Part of a list. A page of large items may be short, and a filtered one even empty: only a null cursor ends a list.
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record Page<T>(List<T> items, @Nullable String nextCursor) {
    /** A page with its items as they came, which a client may pass on unchanged. */
    public static Page<JsonNode> read(JsonNode body) {
        return new Page<>(
                body.path("items").valueStream().toList(),
                body.path("nextCursor").textValue());
    }

    public <R> Page<R> map(Function<T, R> view) {
        return new Page<>(items.stream().map(view).toList(), nextCursor);
    }
}

package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Part of a list. A page of large items may be short, and a filtered one even empty: only a null cursor ends a list.
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record Page<T>(List<T> items, @Nullable String nextCursor) {
    public static <T> Page<T> read(JsonNode body, Class<T> item) {
        return new Page<>(
                body.path("items")
                        .valueStream()
                        .map(each -> Json.read(each, item))
                        .toList(),
                body.path("nextCursor").textValue());
    }

    public <R> Page<R> map(Function<T, R> view) {
        return new Page<>(items.stream().map(view).toList(), nextCursor);
    }
}

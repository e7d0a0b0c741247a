package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a write: what it left behind, and how far it has come. In JSON the value's fields stand beside the other two.
 *
 * @param warnings null is left out
 */
public record Confirmed<T>(
        @JsonUnwrapped T value,
        Propagation propagation,
        @Nullable List<String> warnings) {
    public Confirmed(T value, Propagation propagation) {
        this(value, propagation, null);
    }

    /** {@code value} reads its part from the same body. */
    public static <T> Confirmed<T> read(JsonNode body, Function<JsonNode, T> value) {
        Remarks remarks = Json.read(body, Remarks.class);
        return new Confirmed<>(value.apply(body), remarks.propagation(), remarks.warnings());
    }

    public List<String> allWarnings() {
        return warnings == null ? List.of() : warnings;
    }

    record Remarks(Propagation propagation, @Nullable List<String> warnings) {}
}

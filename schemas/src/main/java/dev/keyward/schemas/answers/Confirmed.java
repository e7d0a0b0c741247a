package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.stream.Stream;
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

    public List<String> allWarnings() {
        return warnings == null ? List.of() : warnings;
    }

    /** With these warnings too. */
    public Confirmed<T> warning(List<String> more) {
        return more.isEmpty()
                ? this
                : new Confirmed<>(
                        value,
                        propagation,
                        Stream.concat(allWarnings().stream(), more.stream()).toList());
    }

    /** What a client reads beside the value. An answer that is not to a write has neither. */
    public record Remarks(
            @Nullable Propagation propagation, @Nullable List<String> warnings) {}
}

package dev.keyward.schemas.requests;

import dev.keyward.schemas.input.TextLimits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which owners to list.
 *
 * @param text part of the name, whatever its case, accents and width
 */
public record OwnerFilter(@Nullable String text) {
    public static final List<String> PARAMETERS = List.of("q");
    public static final OwnerFilter ALL = new OwnerFilter(null);

    public static OwnerFilter read(Query query) {
        return new OwnerFilter(query.orNull("q", value -> value.text(TextLimits.MAX_NAME_CHARACTERS)));
    }
}

package dev.keyward.schemas.requests;

import dev.keyward.schemas.input.TextLimits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which owners to list.
 *
 * @param text part of the name, whatever its case, accents and width
 */
public record OwnerFilter(@Nullable String text, @Nullable String plan) {
    public static final List<String> PARAMETERS = List.of("q", "plan");
    public static final OwnerFilter ALL = new OwnerFilter(null, null);

    public static OwnerFilter read(Query query) {
        return new OwnerFilter(
                query.orNull("q", value -> value.text(TextLimits.MAX_NAME_CHARACTERS)), query.text("plan"));
    }
}

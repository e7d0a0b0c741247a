package dev.keyward.schemas.answers;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a list shows of a space. Unlike the whole {@link Space}, it can be read from any release's answer.
 *
 * @param scopes the catalogue; null takes any scope
 */
public record SpaceSummary(
        String id,
        @Nullable String name,
        String keyPrefix,
        boolean enabled,
        @Nullable List<Scope> scopes) {
    /** An entry of the catalogue. */
    public record Scope(String name) {}
}

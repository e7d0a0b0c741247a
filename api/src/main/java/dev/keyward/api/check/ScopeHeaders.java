package dev.keyward.api.check;

import dev.keyward.schemas.spaces.EffectiveScopes;
import org.jspecify.annotations.Nullable;

/** The header values of the sets of scopes that were admitted lately. Most keys share one of a few. */
final class ScopeHeaders {
    private static final int REMEMBERED = 256;
    private static final Values OF_NO_KEY = new Values(null, HeaderText.NONE, HeaderText.NONE);

    record Values(@Nullable EffectiveScopes of, String held, String denied) {}

    /** Threads may race for a place, since each value is whole and names what it was made from. */
    private final @Nullable Values[] recent = new Values[REMEMBERED];

    Values of(@Nullable EffectiveScopes scopes) {
        if (scopes == null) {
            return OF_NO_KEY;
        }
        int place = scopes.hashCode() & (REMEMBERED - 1);
        Values values = recent[place];
        if (values == null || !scopes.equals(values.of())) {
            values = new Values(scopes, HeaderText.of(scopes.names()), HeaderText.of(scopes.exceptions()));
            recent[place] = values;
        }
        return values;
    }
}

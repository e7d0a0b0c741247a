package dev.keyward.schemas.keys;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What a space does with a key whose secret was reported as leaked. Each does more than the one before it. */
public enum LeakAction {
    NOTIFY,
    DISABLE,
    REVOKE;

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

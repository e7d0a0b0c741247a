package dev.keyward.schemas.events;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Who reported a leaked secret. */
public enum LeakSource {
    /** Anyone who held it. */
    PUBLIC,
    /** GitHub's secret scanning, which signed the report. */
    GITHUB;

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

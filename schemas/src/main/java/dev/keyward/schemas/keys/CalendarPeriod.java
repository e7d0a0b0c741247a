package dev.keyward.schemas.keys;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** A stretch of the calendar that a limit counts in. A week starts on Monday. */
public enum CalendarPeriod {
    DAY(1),
    WEEK(7),
    MONTH(31);

    private final int mostDays;

    CalendarPeriod(int mostDays) {
        this.mostDays = mostDays;
    }

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public int mostDays() {
        return mostDays;
    }
}

package dev.keyward.schemas.requests;

import java.util.Locale;

/** Which end of the history a list starts from. */
public enum EventOrder {
    OLDEST,
    NEWEST;

    public static EventOrder read(Query query) {
        return query.value("order")
                .map(value -> value.oneOf(values(), EventOrder::label))
                .orElse(OLDEST);
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

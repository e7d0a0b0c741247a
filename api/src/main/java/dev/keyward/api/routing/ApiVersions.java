package dev.keyward.api.routing;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.errors.Refusal;
import io.undertow.util.HeaderMap;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The dated versions of the API's shapes. None is ever withdrawn. */
final class ApiVersions {
    static final String HEADER = "Keyward-Version";

    private static final NavigableSet<LocalDate> ALL = new TreeSet<>(List.of(LocalDate.of(2026, 12, 21)));

    private ApiVersions() {}

    static String newest() {
        return ALL.last().toString();
    }

    /** The newest version not after the date in this header, or else the first; null without the header. */
    static @Nullable String pinnedBy(HeaderMap headers, String name) {
        String asked = headers.getFirst(name);
        if (asked == null) {
            return null;
        }
        try {
            return requireNonNullElse(ALL.floor(LocalDate.parse(asked.strip())), ALL.first())
                    .toString();
        } catch (DateTimeParseException e) {
            throw Refusal.invalid(name, "must be a date, such as " + newest() + ".")
                    .exception();
        }
    }
}

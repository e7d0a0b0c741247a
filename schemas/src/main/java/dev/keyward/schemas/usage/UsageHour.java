package dev.keyward.schemas.usage;

import dev.keyward.schemas.errors.CheckCode;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/** The checks of one hour, by the name of their {@link CheckCode}. */
public record UsageHour(Instant hour, Map<String, Long> counts) {
    public static UsageHour of(Instant hour, Map<CheckCode, Long> counts) {
        Map<String, Long> named = new LinkedHashMap<>();
        counts.forEach((code, count) -> named.put(code.name(), count));
        return new UsageHour(hour, named);
    }

    public long count(CheckCode code) {
        return counts.getOrDefault(code.name(), 0L);
    }
}

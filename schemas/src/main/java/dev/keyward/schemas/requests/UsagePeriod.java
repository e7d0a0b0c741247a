package dev.keyward.schemas.requests;

import dev.keyward.schemas.input.TimeParser;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/** Which hours of usage to list. Both times are included. */
public record UsagePeriod(Instant from, Instant to) {
    public static final List<String> PARAMETERS = List.of("from", "to");

    public static UsagePeriod read(Query query) {
        return new UsagePeriod(
                Objects.requireNonNullElse(query.time("from", TimeParser::startOf), Instant.EPOCH),
                Objects.requireNonNullElse(query.time("to", TimeParser::endOf), Instant.MAX));
    }
}

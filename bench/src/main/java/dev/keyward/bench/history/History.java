package dev.keyward.bench.history;

import java.util.List;

/**
 * All that the checker is given.
 *
 * @param cap the space's {@code keys.maxPerOwner}
 * @param events the events topic as stored, each partition in its order
 */
public record History(
        int cap,
        long maxStalenessMillis,
        List<Write> writes,
        List<Observation> looks,
        List<Outage> outages,
        List<String> events) {}

package dev.keyward.registry.archive.audit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What following the chains found.
 *
 * @param faults the first of each chain, in the order in which they were met, up to a hundred
 * @param checkpoint null if there is a fault, or no event is old enough
 */
public record AuditResult(
        long events,
        long chains,
        List<HistoryFault> faults,
        @Nullable Checkpoint checkpoint) {}

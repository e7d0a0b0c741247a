package dev.keyward.registry.archive;

import java.time.Instant;

/**
 * What a backup, a restore or a rebuild dealt with.
 *
 * @param asOf when the history was read from its cluster
 */
public record ArchiveSummary(long events, long usageRecords, int partitions, Instant asOf) {}

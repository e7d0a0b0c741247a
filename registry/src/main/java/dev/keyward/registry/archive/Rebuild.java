package dev.keyward.registry.archive;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.cluster.UnfinishedWorkMarker;
import dev.keyward.registry.archive.audit.AuditResult;
import dev.keyward.registry.rules.IdempotencyStore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Replaces {@code state} and the registry's changelogs with what the events and usage totals add up to. The topics are
 * made anew, and every store on a node's disk is tied to a topic's id, so each node then drops what it had.
 */
public final class Rebuild {
    private static final Set<Topic> REPLACED = Set.of(Topic.STATE, Topic.LEDGER_CHANGELOG, Topic.TOTALS_CHANGELOG);

    private Rebuild() {}

    public static ArchiveSummary run(KafkaSettings given, Path workDirectory) throws IOException, InterruptedException {
        try (InstallationTopics installation = new InstallationTopics(given);
                ScratchStore scratch = new ScratchStore(workDirectory)) {
            KafkaSettings settings = installation.likeEvents();
            requireNoRegistry(installation);
            Instant start = Instant.now().truncatedTo(ChronoUnit.MILLIS);
            try (Cluster source = Cluster.connect(
                    settings,
                    Set.of(Topic.EVENTS, Topic.USAGE_TOTALS, Topic.LEDGER_CHANGELOG),
                    Set.of(UnfinishedWorkMarker.REBUILD))) {
                DerivedRecords derived = new DerivedRecords(scratch, source.partitions(Topic.EVENTS));
                ChainChecker chains = new ChainChecker(scratch, List.of());
                Offsets folded = fold(source, chains, derived);
                carryOver(source, derived);
                Runnable requireAlone = () -> {
                    requireNoRegistry(installation);
                    if (!source.await(source.highWatermarks(Topic.EVENTS)).equals(folded)) {
                        throw new ArchiveException(
                                "Events were written during the rebuild. Stop every registry, and run it again.");
                    }
                };
                installation.requireReplaceable(UnfinishedWorkMarker.REBUILD, REPLACED, settings);
                requireAlone.run();
                if (!installation.isMarked(UnfinishedWorkMarker.REBUILD)) {
                    installation.mark(UnfinishedWorkMarker.REBUILD);
                }
                requireAlone.run();
                installation.delete(REPLACED);
                try (Cluster target = Cluster.connect(settings, REPLACED, Set.of(UnfinishedWorkMarker.REBUILD));
                        TopicLoader loader = new TopicLoader(target, REPLACED)) {
                    derived.sendTo(loader);
                    loader.finish();
                    requireAlone.run();
                    installation.unmark(UnfinishedWorkMarker.REBUILD);
                    return new ArchiveSummary(
                            chains.verdict(null).events(),
                            loader.sent(Topic.TOTALS_CHANGELOG),
                            source.partitions(Topic.EVENTS),
                            start);
                }
            }
        }
    }

    private static Offsets fold(Cluster cluster, ChainChecker chains, DerivedRecords derived) {
        try (TopicReader events = new TopicReader(cluster, Topic.EVENTS)) {
            Consumer<ConsumerRecord<byte[], byte[]>> fold = record -> {
                if (chains.follow(record, cluster.partitions(Topic.EVENTS)) != null) {
                    chains.unlessBroken(() -> ChainChecker.placeOf(record), () -> derived.fold(record.value()));
                }
            };
            events.readToEnd(fold);
            // The marker that ends a crashed registry's transaction lies past the first end.
            Offsets end = events.readToEnd(fold);
            AuditResult verdict = chains.verdict(null);
            if (!chains.isIntact()) {
                throw new ArchiveException(
                        verdict.faults().get(0).message() + " Nothing was changed. Restore a backup into new topics.");
            } else if (verdict.events() == 0) {
                throw InstallationTopics.noHistory(cluster.settings());
            }
            return end;
        }
    }

    /** What no event holds: the usage totals, and the answers without which a retried write would be made twice. */
    private static void carryOver(Cluster cluster, DerivedRecords derived) {
        TopicReader.readLatest(
                cluster,
                Topic.USAGE_TOTALS,
                record -> derived.put(Topic.TOTALS_CHANGELOG, record.partition(), record.key(), record.value()));
        TopicReader.readLatest(cluster, Topic.LEDGER_CHANGELOG, record -> {
            if (IdempotencyStore.owns(record.key())) {
                derived.put(Topic.LEDGER_CHANGELOG, record.partition(), record.key(), record.value());
            }
        });
    }

    private static void requireNoRegistry(InstallationTopics installation) {
        if (installation.hasRunningRegistry()) {
            throw new ArchiveException("A registry is running. Stop every role but kafka, and run the rebuild again."
                    + " One that crashed counts as running for some seconds more.");
        }
    }
}

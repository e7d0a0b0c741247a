package dev.keyward.registry.archive;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.cluster.UnfinishedWorkMarker;
import dev.keyward.registry.archive.audit.HistoryFault;
import dev.keyward.registry.streams.Registry;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.webhooks.Webhook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fills an empty cluster from a backup. It reads the file twice: to check and fold it, and only then to send its events. */
public final class Restore {
    private static final Set<Topic> ALL = Set.copyOf(EnumSet.complementOf(EnumSet.of(Topic.REPLAYS)));

    private Restore() {}

    public static ArchiveSummary run(KafkaSettings settings, Path file, Path workDirectory)
            throws IOException, InterruptedException {
        return run(settings, file, workDirectory, webhooks -> {});
    }

    /** Also hands over the webhooks that were restored, whose secrets only the old sealing key opens. */
    public static ArchiveSummary run(
            KafkaSettings settings, Path file, Path workDirectory, Consumer<List<Webhook>> onWebhooks)
            throws IOException, InterruptedException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new ArchiveException(
                    file + " is not a plain file. A restore reads its backup twice, so it takes no pipe.");
        }
        try (BackupReader reader = new BackupReader(file);
                InstallationTopics installation = new InstallationTopics(settings);
                ScratchStore scratch = new ScratchStore(workDirectory)) {
            // Nobody has used the topics of an unfinished restore, so the next one may start over.
            if (!installation.isMarked(UnfinishedWorkMarker.RESTORE)) {
                requireEmpty(installation);
            }
            KafkaSettings target = installation.withPartitionCount();
            int partitions = Objects.requireNonNull(target.partitions());
            DerivedRecords derived = new DerivedRecords(scratch, partitions);
            fold(reader, new ChainChecker(scratch, List.of()), derived, partitions);
            prepare(installation, target);
            try (Cluster cluster = Cluster.connect(target, ALL, Set.of(UnfinishedWorkMarker.RESTORE));
                    TopicLoader loader = new TopicLoader(cluster, Registry.TOPICS);
                    BackupReader again = new BackupReader(file)) {
                if (again.read(loader::sendEvent).isPresent() || !again.totals().equals(reader.totals())) {
                    throw new ArchiveException(file + " changed during the restore. Run it again.");
                }
                derived.sendTo(loader);
                WebhookPlaces.send(reader.webhookPlaces(), loader);
                loader.finish();
            }
            installation.unmark(UnfinishedWorkMarker.RESTORE);
            onWebhooks.accept(derived.webhooks());
            return new ArchiveSummary(reader.totals().events(), reader.totals().usage(), partitions, reader.takenAt());
        }
    }

    private static void fold(BackupReader reader, ChainChecker chains, DerivedRecords derived, int partitions)
            throws IOException {
        Optional<HistoryFault> ofFile = reader.read(
                event -> {
                    if (chains.follow(event, reader::place) != null) {
                        chains.unlessBroken(reader::place, () -> derived.fold(event));
                    }
                },
                total -> chains.unlessBroken(reader::place, () -> {
                    HourlyUsage usage = HourlyUsage.CODEC.decode(total);
                    derived.put(Topic.USAGE_TOTALS, usage.partition(partitions), usage.recordKey(), total);
                    derived.put(Topic.TOTALS_CHANGELOG, usage.partition(partitions), usage.recordKey(), total);
                }),
                spent -> chains.unlessBroken(reader::place, () -> SpentCredits.restore(spent, derived)),
                counts -> chains.unlessBroken(reader::place, () -> LastingCounts.restore(counts, derived)));
        String faults = Stream.concat(
                        ofFile.stream(), chains.verdict(null).faults().stream().limit(1))
                .map(HistoryFault::message)
                .collect(Collectors.joining(" "));
        if (!faults.isEmpty()) {
            throw new ArchiveException(faults + " Nothing was restored. Use another copy of the backup.");
        }
    }

    /** Looks again, since folding may have taken minutes, and leaves the mark with nothing behind it. */
    private static void prepare(InstallationTopics installation, KafkaSettings target) throws InterruptedException {
        if (installation.isMarked(UnfinishedWorkMarker.RESTORE)) {
            installation.delete(ALL);
            return;
        }
        // Topics that an operator made, and that are unfit, are refused before there is a mark.
        Cluster.connect(target, ALL).close();
        requireEmpty(installation);
        installation.mark(UnfinishedWorkMarker.RESTORE);
        try {
            requireEmpty(installation);
        } catch (ArchiveException startedMeanwhile) {
            installation.unmark(UnfinishedWorkMarker.RESTORE);
            throw startedMeanwhile;
        }
    }

    private static void requireEmpty(InstallationTopics installation) {
        installation.topicWithData().ifPresent(topic -> {
            throw new ArchiveException(
                    "Topic " + topic + " has data, and a restore needs an empty cluster. Nothing was changed."
                            + " Restore before any other role starts, or choose another --topic-prefix.");
        });
    }
}

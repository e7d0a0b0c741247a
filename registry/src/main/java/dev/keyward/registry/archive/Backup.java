package dev.keyward.registry.archive;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.registry.archive.audit.AuditResult;
import dev.keyward.registry.archive.audit.ChainLink;
import dev.keyward.schemas.codec.ByteWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/** Copies the events, the usage totals, the spent credits and the counts of quotas to a file, while the service runs. It holds every write acknowledged before it began. */
public final class Backup {
    private static final int USAGE_TAG = 'U';

    private Backup() {}

    public static ArchiveSummary take(KafkaSettings settings, Path file, Path workDirectory) throws IOException {
        requireReplaceable(file);
        Instant takenAt = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        try (BackupWriter writer = new BackupWriter(file, takenAt);
                Cluster cluster =
                        InstallationTopics.connectToHistory(settings, Set.of(Topic.EVENTS, Topic.USAGE_TOTALS));
                ScratchStore scratch = new ScratchStore(workDirectory);
                TopicReader events = new TopicReader(cluster, Topic.EVENTS)) {
            // Usage comes first, so that the events hold every key that it names.
            TopicReader.readLatest(
                    cluster,
                    Topic.USAGE_TOTALS,
                    record -> scratch.put(
                            new ByteWriter().tag(USAGE_TAG).raw(record.key()).toBytes(), record.value()));
            // So does spending, and they hold every grant that it was charged to.
            SpentCredits spent = new SpentCredits(scratch);
            spent.read(settings);
            ChainChecker chains = new ChainChecker(scratch, List.of());
            AtomicBoolean hasWebhooks = new AtomicBoolean();
            AtomicBoolean hasCounts = new AtomicBoolean();
            events.readToEnd(record -> {
                ChainLink link = chains.follow(record, cluster.partitions(Topic.EVENTS));
                if (link != null && link.chain().owner() == null && WebhookPlaces.isCreation(record.value())) {
                    hasWebhooks.set(true);
                }
                if (LastingCounts.beginWith(link, record.value())) {
                    hasCounts.set(true);
                }
                writer.event(Objects.requireNonNullElse(record.value(), "null".getBytes(US_ASCII)));
            });
            scratch.forEach(USAGE_TAG, (key, total) -> writer.usage(total));
            spent.forEachLine(writer::spent);
            if (hasWebhooks.get()) {
                WebhookPlaces.read(settings).forEach(writer::webhook);
            }
            if (hasCounts.get()) {
                LastingCounts.forEachLine(settings, scratch, takenAt, writer::counts);
            }
            AuditResult verdict = chains.verdict(null);
            if (verdict.events() == 0) {
                throw InstallationTopics.noHistory(settings);
            } else if (!chains.isIntact()) {
                Path evidence = file.resolveSibling(file.getFileName() + ".damaged");
                writer.finish(evidence);
                throw new ArchiveException(verdict.faults().get(0).message()
                        + " A damaged history is no backup, so its copy is named " + evidence + ".");
            }
            return new ArchiveSummary(
                    verdict.events(), writer.finish(file).usage(), cluster.partitions(Topic.EVENTS), takenAt);
        }
    }

    /** A slip of the hand must not replace some other file. */
    private static void requireReplaceable(Path file) throws IOException {
        if (Files.exists(file) && !(Files.isRegularFile(file) && (Files.size(file) == 0 || isBackup(file)))) {
            throw new ArchiveException(
                    file + " exists, and is no backup. Name a new file, or an earlier backup to replace.");
        }
    }

    private static boolean isBackup(Path file) throws IOException {
        try {
            new BackupReader(file).close();
            return true;
        } catch (ArchiveException e) {
            return false;
        }
    }
}

package dev.keyward.registry.archive;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.registry.archive.audit.AuditResult;
import dev.keyward.registry.archive.audit.Checkpoint;
import dev.keyward.registry.archive.audit.HistoryFault;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Verifies a history, in the topic or in a backup.
 *
 * <p>An event gets its time a moment before it commits. A checkpoint that covered that time without the event would
 * raise a false alarm later, so a new one covers only times that were at least {@code settling} old when read.
 */
public final class HistoryAudit {
    private final List<Checkpoint> earlier;
    private final Duration settling;
    private final Path workDirectory;

    /** {@code earlier} are the checkpoints that the history must still match. */
    public HistoryAudit(List<Checkpoint> earlier, Duration settling, Path workDirectory) {
        this.earlier = earlier;
        this.settling = settling;
        this.workDirectory = workDirectory;
    }

    public AuditResult ofTopic(KafkaSettings settings) throws IOException, InterruptedException {
        try (Cluster cluster = InstallationTopics.connectToHistory(settings, Set.of(Topic.EVENTS));
                ScratchStore scratch = new ScratchStore(workDirectory);
                TopicReader reader = new TopicReader(cluster, Topic.EVENTS)) {
            Instant start = Instant.now();
            ChainChecker chains = chains(scratch, start);
            Consumer<ConsumerRecord<byte[], byte[]>> follow =
                    record -> chains.follow(record, cluster.partitions(Topic.EVENTS));
            reader.readToEnd(follow);
            if (chains.isIntact() && chains.newestEvent().isAfter(start.minus(settling))) {
                TimeUnit.MILLISECONDS.sleep(
                        Duration.between(Instant.now(), start.plus(settling)).toMillis());
                reader.readToEnd(follow);
            }
            return conclude(chains);
        }
    }

    public AuditResult ofFile(Path file) throws IOException {
        try (BackupReader reader = new BackupReader(file);
                ScratchStore scratch = new ScratchStore(workDirectory)) {
            ChainChecker chains = chains(scratch, reader.takenAt().minus(settling));
            reader.read(event -> chains.follow(event, reader::place)).ifPresent(chains::add);
            return conclude(chains);
        }
    }

    private ChainChecker chains(ScratchStore scratch, Instant newCutoff) {
        return new ChainChecker(
                scratch,
                Stream.concat(earlier.stream().map(Checkpoint::time), Stream.of(newCutoff))
                        .toList());
    }

    private AuditResult conclude(ChainChecker chains) {
        if (!chains.isIntact()) {
            return chains.verdict(null);
        }
        List<Checkpoint> found = chains.checkpoints();
        for (int i = 0; i < earlier.size(); i++) {
            compare(earlier.get(i), found.get(i)).ifPresent(chains::add);
        }
        Checkpoint fresh = found.get(earlier.size());
        return chains.verdict(fresh.events() == 0 ? null : fresh);
    }

    private static Optional<HistoryFault> compare(Checkpoint kept, Checkpoint found) {
        if (kept.events() == found.events() && kept.hash().equals(found.hash())) {
            return Optional.empty();
        }
        String problem = found.events() == kept.events()
                ? "as many, but not the same: some were rewritten"
                : found.events()
                        + (found.events() < kept.events()
                                ? ": the end of a chain was cut, or this is an older copy"
                                : ": some were added with earlier times");
        return Optional.of(HistoryFault.of(
                HistoryFault.Kind.CHECKPOINT_MISMATCH,
                "The checkpoint vouches for " + kept.events() + " events up to " + kept.time() + ". The history has "
                        + problem + "."));
    }
}

package dev.keyward.app.archive;

import dev.keyward.app.cluster.KafkaOptions;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.registry.archive.ArchiveSummary;
import dev.keyward.registry.archive.Restore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code keyward restore}. */
@Command(name = "restore", description = "Fill an empty cluster from a backup, before the other roles start.")
public final class RestoreCommand implements Callable<Integer> {

    @Parameters(paramLabel = "FILE", description = "What 'keyward backup' wrote.")
    Path file;

    @Option(
            names = "--partitions",
            paramLabel = "COUNT",
            description =
                    "Of the new topics, whatever the old ones had. Default: " + KafkaSettings.DEFAULT_PARTITIONS + ".")
    @Nullable
    Integer partitions;

    @Option(
            names = "--replication-factor",
            paramLabel = "COUNT",
            description = "Default: one for each broker, up to 3.")
    @Nullable
    Short replicationFactor;

    @Mixin
    ArchiveOptions options;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (partitions != null && (partitions < 1 || partitions > KafkaOptions.MAX_PARTITIONS)) {
            throw options.wrongUsage("--partitions must be from 1 to " + KafkaOptions.MAX_PARTITIONS + ".");
        } else if (replicationFactor != null && replicationFactor < 1) {
            throw options.wrongUsage("--replication-factor must be 1 or more.");
        }
        RestoredWebhooks webhooks = new RestoredWebhooks(options.terminal().environment());
        List<String> warnings = new ArrayList<>();
        ArchiveSummary done = options.run(
                partitions,
                replicationFactor == null ? null : replicationFactor.intValue(),
                (settings, work) ->
                        Restore.run(settings, file, work, restored -> warnings.addAll(webhooks.warnings(restored))));
        options.print(
                done,
                "Restored " + done.events() + " events and " + done.usageRecords() + " usage records into "
                        + done.partitions() + " partitions.",
                "The backup knows nothing after " + done.asOf()
                        + ". A key that was revoked since then works again: revoke it before you serve checks.");
        warnings.forEach(options.terminal()::warn);
        return ExitCode.OK;
    }
}

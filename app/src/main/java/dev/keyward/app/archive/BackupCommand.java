package dev.keyward.app.archive;

import dev.keyward.registry.archive.ArchiveSummary;
import dev.keyward.registry.archive.Backup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code keyward backup}. */
@Command(name = "backup", description = "Copy the events and usage totals to a file, while the service runs.")
public final class BackupCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            description = "A new file, or an earlier backup. A name that ends in .gz is compressed.")
    Path file;

    @Mixin
    ArchiveOptions options;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (file.toString().equals("-")) {
            throw options.wrongUsage("A backup goes to a file, not to standard output.");
        }
        ArchiveSummary done = options.run((settings, work) -> Backup.take(settings, file, work));
        options.print(
                done,
                "Wrote " + done.events() + " events and " + done.usageRecords() + " usage records to " + file + ".");
        return ExitCode.OK;
    }
}

package dev.keyward.app.archive;

import dev.keyward.registry.archive.ArchiveSummary;
import dev.keyward.registry.archive.Rebuild;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

/** {@code keyward rebuild}. */
@Command(
        name = "rebuild",
        description = "Make all derived state again from the events. Stop every role but kafka first.")
public final class RebuildCommand implements Callable<Integer> {
    @Mixin
    ArchiveOptions options;

    @Override
    public Integer call() throws IOException, InterruptedException {
        ArchiveSummary done = options.run(Rebuild::run);
        options.print(
                done,
                "Rebuilt the state from " + done.events()
                        + " events. Start the other roles: each loads its store anew.");
        return ExitCode.OK;
    }
}

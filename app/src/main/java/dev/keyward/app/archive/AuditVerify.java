package dev.keyward.app.archive;

import dev.keyward.registry.archive.HistoryAudit;
import dev.keyward.registry.archive.audit.AuditResult;
import dev.keyward.registry.archive.audit.Checkpoint;
import dev.keyward.registry.archive.audit.HistoryFault;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code keyward audit verify}. */
@Command(
        name = "verify",
        description = "Follow the hash chains of every space, and print a checkpoint to keep elsewhere.")
public final class AuditVerify implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", arity = "0..1", description = "A backup. Default: the events topic.")
    @Nullable
    Path file;

    @Option(
            names = "--checkpoint",
            paramLabel = "CHECKPOINT",
            description = "One that an earlier run printed, which the history must still match. May be repeated.")
    List<String> checkpoints = new ArrayList<>();

    @Option(
            names = "--settle-seconds",
            paramLabel = "SECONDS",
            defaultValue = "10",
            description = "How old events must be for the new checkpoint to cover them. Default: 10.")
    short settleSeconds;

    @Mixin
    ArchiveOptions options;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (settleSeconds < 0) {
            throw options.wrongUsage("--settle-seconds must be 0 or more.");
        }
        List<Checkpoint> earlier = checkpoints.stream()
                .map(
                        text -> Checkpoint.parse(text)
                                .orElseThrow(
                                        () -> options.wrongUsage(
                                                "--checkpoint takes the whole text that an earlier run printed, which starts with kwc1/.")))
                .toList();
        AuditResult verdict = options.run((settings, work) -> {
            HistoryAudit audit = new HistoryAudit(earlier, Duration.ofSeconds(settleSeconds), work);
            return file == null ? audit.ofTopic(settings) : audit.ofFile(file);
        });
        boolean intact = verdict.faults().isEmpty();
        Checkpoint checkpoint = verdict.checkpoint();
        options.print(
                Json.objectOf(verdict)
                        .put("intact", intact)
                        .put("checkpoint", checkpoint == null ? null : checkpoint.toString()),
                (intact
                                ? describe(verdict)
                                : Stream.concat(
                                        Stream.of("The history is NOT intact."),
                                        verdict.faults().stream().map(HistoryFault::message)))
                        .toArray(String[]::new));
        return intact ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private Stream<String> describe(AuditResult verdict) {
        String found = verdict.events() + " events in " + verdict.chains() + " chains are intact"
                + (checkpoints.isEmpty() ? "." : ", and match what was given to --checkpoint.");
        Checkpoint checkpoint = verdict.checkpoint();
        return checkpoint == null
                ? Stream.of(found, "No event is old enough for a checkpoint.")
                : Stream.of(
                        found,
                        "Keep this checkpoint of the first " + checkpoint.events()
                                + " elsewhere, and give it to --checkpoint next time:",
                        checkpoint.toString());
    }
}

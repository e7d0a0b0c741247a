package dev.keyward.app.archive;

import dev.keyward.app.cluster.ExtraClassPath;
import dev.keyward.app.cluster.KafkaOptions;
import dev.keyward.cli.output.Output;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.follow.StoreException;
import dev.keyward.registry.archive.ArchiveException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that these commands share, and the way from their work to an answer or a one-line failure. */
final class ArchiveOptions {
    /** A command's work on a cluster, with a folder for its scratch store. */
    interface Work<T> {
        T run(KafkaSettings settings, Path workDirectory) throws IOException, InterruptedException;
    }

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Mixin
    KafkaOptions kafka;

    @Option(
            names = "--work-dir",
            paramLabel = "DIR",
            description = "Where to keep scratch files meanwhile. Default: the system's temporary folder.")
    Path workDirectory = Path.of(System.getProperty("java.io.tmpdir"));

    @Option(names = "--json", description = "Print the result as JSON.")
    boolean json;

    <T> T run(Work<T> work) throws IOException, InterruptedException {
        return run(null, null, work);
    }

    <T> T run(@Nullable Integer partitions, @Nullable Integer replicationFactor, Work<T> work)
            throws IOException, InterruptedException {
        if (!command.parent().commandLine().getParseResult().matchedOptions().isEmpty()) {
            throw wrongUsage("Put the flags after '" + command.name() + "'.");
        } else if (!Files.isDirectory(workDirectory)) {
            throw wrongUsage("--work-dir must be a folder that exists.");
        }
        try {
            kafka.validate();
        } catch (IllegalArgumentException e) {
            throw wrongUsage(String.valueOf(e.getMessage()));
        }
        ExtraClassPath.apply(Terminal.of(command));
        KafkaSettings settings = kafka.settings(KafkaOptions.EMBEDDED_PORT, partitions, replicationFactor);
        try {
            return work.run(settings, workDirectory);
        } catch (ArchiveException | ClusterException | UncheckedIOException e) {
            throw new CommandFailure(String.valueOf(e.getMessage()), e);
        } catch (StoreException e) {
            throw new CommandFailure(e.getMessage() + ". Check the free space in --work-dir.", e);
        } catch (KafkaException e) {
            throw new CommandFailure(
                    String.valueOf(ClusterException.from(settings, e).getMessage()), e);
        }
    }

    Terminal terminal() {
        return Terminal.of(command);
    }

    void print(Object result, String... forPeople) {
        new Output(Terminal.of(command), json).report(result, forPeople);
    }

    ParameterException wrongUsage(String message) {
        return new ParameterException(command.commandLine(), message);
    }
}

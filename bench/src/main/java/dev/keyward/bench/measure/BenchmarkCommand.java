package dev.keyward.bench.measure;

import dev.keyward.bench.cluster.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every benchmark does around its measurements. A missed target is a result; only a wrong answer is a failure. */
public abstract class BenchmarkCommand implements Callable<Integer> {
    /** What the launcher gives {@code keyward serve}. */
    public static final List<String> SERVER_JVM = List.of(
            "-Xms384m",
            "-Xmx1g",
            "-XX:+ExitOnOutOfMemoryError",
            "-XX:MaxDirectMemorySize=256g",
            "-XX:+UseSerialGC",
            "-Xmn32m",
            "-XX:MaxTenuringThreshold=1");

    @Spec
    private CommandSpec command;

    @Option(names = "--short", description = "The shortest form, to see that it works. Its figures mean nothing.")
    private boolean brief;

    @Option(
            names = "--jvm-option",
            paramLabel = "FLAG",
            description = "For every JVM that is started, such as a profiler's agent.")
    private List<String> jvmOptions = new ArrayList<>();

    private Map<String, Double> figures = Map.of();

    @Override
    public final Integer call() throws Exception {
        Scorecard card = new Scorecard(command.commandLine().getOut());
        List<String> flags = Stream.concat((brief ? Workspace.FRUGAL_JVM : SERVER_JVM).stream(), jvmOptions.stream())
                .toList();
        try (Workspace lab = Workspace.open(command.name(), flags)) {
            card.note(Machine.describe() + "\nLogs: " + lab.directory());
            measure(lab, card);
        }
        card.conclude();
        figures = card.figures();
        return 0;
    }

    /** What the run measured, by name. */
    public final Map<String, Double> figures() {
        return figures;
    }

    protected abstract void measure(Workspace lab, Scorecard card) throws Exception;

    /** Picks a size for the whole or for the short form. */
    protected final <T> T sized(T whole, T shortest) {
        return brief ? shortest : whole;
    }
}

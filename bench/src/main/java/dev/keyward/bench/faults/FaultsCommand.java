package dev.keyward.bench.faults;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code bench/run faults}. */
@Command(
        name = "faults",
        description = "Runs ten processes under faults, and checks what their clients saw against the guarantees."
                + " Exits with 1 if one was broken, or if the fleet did not recover.")
public final class FaultsCommand implements Callable<Integer> {
    public static final Duration MAX_STALENESS = Duration.ofSeconds(5);

    @Spec
    private CommandSpec command;

    @Option(names = "--seed", description = "Fixes the faults and the clients' choices.")
    private long seed = 1;

    @Option(names = "--faults", description = "How many faults to deal.")
    private int faults = 200;

    @Option(names = "--writes", description = "How many acknowledged writes to spread over them, at least.")
    private int writes = 20_000;

    @Option(names = "--clients", description = "How many clients write at once.")
    private int clients = 200;

    @Option(names = "--max-minutes", description = "When to stop dealing faults, and check what has been done.")
    private int maxMinutes = 60;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (faults < 0 || writes < 1 || clients < 1 || clients > 1_000) {
            throw new ParameterException(
                    command.commandLine(),
                    "--faults must be 0 or more, --writes 1 or more, and --clients from 1 to 1000.");
        }
        PrintWriter out = command.commandLine().getOut();
        FaultReport report = FaultRun.run(
                new FaultRun.Settings(seed, faults, writes, clients, MAX_STALENESS, Duration.ofMinutes(maxMinutes)),
                out);
        report.print(out);
        return report.passed() ? 0 : 1;
    }
}

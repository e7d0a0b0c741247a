package dev.keyward.bench.upgrade;

import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.faults.Findings;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code bench/run upgrade}. */
@Command(
        name = "upgrade",
        description =
                "Builds an earlier release and, under load, upgrades its fleet node by node, rolls it back, and upgrades it again."
                        + " Exits with 1 if a guarantee was broken, or if the fleet did not recover.")
public final class UpgradeCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Option(names = "--from", description = "The commit of the release. A shallow clone may lack it.")
    private String from = Release.COMMIT;

    @Option(
            names = "--seed",
            description = "Fixes the clients' choices, and which nodes are killed rather than stopped.")
    private long seed = 1;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter out = command.commandLine().getOut();
        try (Workspace lab = Workspace.open("upgrade", Workspace.FRUGAL_JVM)) {
            out.println("Seed " + seed + ". Logs and the history go to " + lab.directory());
            out.println("Building " + from + "...");
            Findings findings = new UpgradeRun(lab, Release.build(lab, from), seed, out).run();
            out.println();
            findings.print(out);
            out.println(findings.violations().isEmpty() ? "PASSED" : "FAILED");
            return findings.violations().isEmpty() ? 0 : 1;
        }
    }
}

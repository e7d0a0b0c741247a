package dev.keyward.bench.bulk;

import dev.keyward.app.Keyward;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.AdminClient;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.bench.measure.BenchmarkCommand;
import dev.keyward.bench.measure.Machine;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.bench.measure.Timings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bench/run bulk}. */
@Command(name = "bulk", description = "Measures import, lists, backup and restore at two sizes.")
public final class BulkCommand extends BenchmarkCommand {
    private static final Duration TIMEOUT = Duration.ofMinutes(30);
    private static final Duration SAMPLE_EVERY = Duration.ofMillis(100);
    private static final int SAMPLES_PER_REVOCATION = 10;
    private static final int MAX_REVOCATIONS = 250;

    /** What "in proportion" and "flat" allow for noise. */
    private static final double SLACK = 1.25;

    private record Cost(double seconds, double peakMib) {}

    private record Costs(int keys, Cost importing, Cost backup, Cost restore) {}

    @Option(names = "--only-pages", description = "Only import the larger size, and time lists and the dashboard.")
    private boolean onlyPages;

    @Override
    protected void measure(Workspace lab, Scorecard card) throws IOException {
        if (onlyPages) {
            measurePages(lab, card, sized(1_000_000, 1_000));
            return;
        }
        Costs small = measure(lab, card, sized(100_000, 500), false);
        Costs large = measure(lab, card, sized(1_000_000, 1_000), true);
        card.section("From " + Scorecard.count(small.keys()) + " to " + Scorecard.count(large.keys()) + " keys");
        double growth = (double) large.keys() / small.keys();
        compare(card, "Import", small.importing(), large.importing(), growth);
        compare(card, "Backup", small.backup(), large.backup(), growth);
        compare(card, "Restore", small.restore(), large.restore(), growth);
    }

    private void measurePages(Workspace lab, Scorecard card, int count) throws IOException {
        NodeProcess node = NodeProcess.alone(lab, "node", List.of()).start().awaitReady();
        watch(
                new AdminClient(node)
                        .configure()
                        .startImport(lab, NumberedKeys.writeCsv(lab.scratch("keys.csv"), count)),
                () -> {});
        ListTimings lists = new ListTimings(node.admin(), count, sized(50, 2));
        lists.awaitCurrent();
        lists.measure(card);
        lists.measureDashboard(card, lab.rootKey());
    }

    private Costs measure(Workspace lab, Scorecard card, int count, boolean largest) throws IOException {
        Path csv = NumberedKeys.writeCsv(lab.scratch("keys.csv"), count);
        NodeProcess node =
                NodeProcess.alone(lab, "node-" + count, List.of()).start().awaitReady();
        AdminClient keys = new AdminClient(node).configure();
        Iterator<String> ids = keys.create(sized(MAX_REVOCATIONS, 3)).iterator();

        Timings revocations = new Timings();
        Cost importing = watch(keys.startImport(lab, csv), () -> {
            if (ids.hasNext()) {
                keys.revoke(ids.next(), revocations);
            }
        });
        card.section(Scorecard.count(count) + " keys");
        if (largest) {
            card.figure("Import", count / importing.seconds(), "keys a second", Target.atLeast(4_000));
        }
        print(card, "Import", importing);
        card.figure(
                "Slowest of " + revocations.count() + " confirmed revocations during it",
                revocations.millisAt(100),
                "ms",
                Target.under(1_000));
        card.figure("The server's peak memory", Machine.peakResidentMib(node.process()), "MiB");
        ListTimings lists = new ListTimings(node.admin(), count, sized(50, 2));
        if (largest) {
            lists.awaitCurrent();
            for (String part : List.of("kafka", "registry", "api", "verifier")) {
                card.figure(
                        "Disk of `" + part + "`",
                        (double) Machine.diskBytes(node.dataDir().resolve(part)) / count,
                        "bytes a key");
            }
        }

        Path file = lab.scratch("backup-" + count + ".jsonl");
        Cost backup = watch(tool(lab, node, "backup", file.toString()), () -> {});
        print(card, "Backup", backup);
        card.figure("Backup file", (double) Files.size(file) / count, "bytes a key");
        Cost restore = watch(tool(lab, node, "restore", file.toString(), "--topic-prefix=restored."), () -> {});
        print(card, "Restore", restore);
        if (largest) {
            lists.measure(card);
            lists.measureDashboard(card, lab.rootKey());
        }
        node.wipe();
        return new Costs(count, importing, backup, restore);
    }

    private static ChildProcess tool(Workspace lab, NodeProcess node, String... arguments) {
        ChildProcess tool = lab.java(
                arguments[0],
                List.of("-Xms64m", "-Xmx256m"),
                Keyward.class.getName(),
                Stream.concat(Stream.of(arguments), Stream.of("--kafka=" + node.bootstrapServers()))
                        .toList());
        tool.start();
        return tool;
    }

    /** Waits for a command that has just been started, and runs a task about once a second meanwhile. */
    private static Cost watch(ChildProcess command, Runnable meanwhile) {
        long startNanos = System.nanoTime();
        CompletableFuture<Long> endNanos = command.handle().onExit().thenApply(ended -> System.nanoTime());
        double peakMib = 0;
        for (int sample = 0; command.isAlive() && System.nanoTime() - startNanos < TIMEOUT.toNanos(); sample++) {
            peakMib = Math.max(peakMib, Machine.peakResidentMib(command));
            if (sample % SAMPLES_PER_REVOCATION == 0) {
                meanwhile.run();
            }
            Await.sleep(SAMPLE_EVERY);
        }
        command.awaitSuccess(Duration.ofSeconds(1));
        return new Cost((endNanos.join() - startNanos) / 1e9, peakMib);
    }

    private static void print(Scorecard card, String name, Cost cost) {
        card.figure(name + " takes", cost.seconds(), "s");
        card.figure(name + ", the command's peak memory", cost.peakMib(), "MiB");
    }

    private static void compare(Scorecard card, String name, Cost small, Cost large, double growth) {
        card.figure(name + " time grows", large.seconds() / small.seconds(), "times", Target.atMost(growth * SLACK));
        card.figure(name + " memory grows", large.peakMib() / small.peakMib(), "times", Target.atMost(SLACK));
    }
}

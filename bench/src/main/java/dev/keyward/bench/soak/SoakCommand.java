package dev.keyward.bench.soak;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.measure.BenchmarkCommand;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bench/run soak}. */
@Command(
        name = "soak",
        description =
                "Sends mixed traffic at a fixed rate to one node. Its memory, threads and open files must level off.")
public final class SoakCommand implements Callable<Integer> {
    private static final int SAMPLES = 40;

    /** The launcher's, with half its heap. */
    private static final List<String> JVM = Stream.concat(
                    BenchmarkCommand.SERVER_JVM.stream(), Stream.of("-Xms64m", "-Xmx512m"))
            .toList();

    @Option(names = "--minutes", description = "How long.")
    int minutes = 20;

    private final Map<Gauge, List<Double>> samples = new EnumMap<>(Gauge.class);
    private final List<Double> tables = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        try (Workspace lab = Workspace.open("soak", List.of())) {
            // A cache that fills within the run, since one that is still filling looks like a leak.
            NodeProcess node = NodeProcess.alone(lab, "node", JVM, "--cache-mib=16")
                    .start()
                    .awaitReady();
            Traffic traffic = lab.own(new Traffic(node, lab.rootKey()));
            traffic.start();
            long beganNanos = System.nanoTime();
            for (int sample = 1; sample <= SAMPLES; sample++) {
                Duration due = Duration.ofMinutes(minutes).multipliedBy(sample).dividedBy(SAMPLES);
                Await.sleep(due.minusNanos(System.nanoTime() - beganNanos));
                System.out.printf(Locale.ROOT, "%5d s %s%n", due.toSeconds(), sample(node));
            }
            System.out.printf(
                    Locale.ROOT,
                    "%n%,d requests in %d minutes, %d failed. The node's log is %s%n%n",
                    traffic.requests(),
                    minutes,
                    traffic.failures(),
                    node.process().log());
            return printVerdict() && traffic.failures() == 0 ? 0 : 1;
        }
    }

    private String sample(NodeProcess node) throws IOException {
        node.process().requireAlive();
        collectGarbage(node);
        String scrape = node.check().get("/metrics").text();
        long tablesNow = TableFiles.count(node.dataDir());
        tables.add((double) tablesNow);
        StringBuilder line = new StringBuilder();
        for (Gauge gauge : Gauge.values()) {
            double value = gauge.read(scrape, tablesNow);
            samples.computeIfAbsent(gauge, first -> new ArrayList<>()).add(value);
            line.append(String.format(Locale.ROOT, " | %s: %.1f", gauge.title(), value));
        }
        return line + " | Tables: " + tablesNow;
    }

    private static void collectGarbage(NodeProcess node) throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Process asking = new ProcessBuilder(
                        jcmd, Long.toString(node.process().handle().pid()), "GC.run")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (asking.onExit().join().exitValue() != 0) {
            throw new IOException("jcmd could not have the node collect its garbage");
        }
    }

    private boolean printVerdict() {
        System.out.println("| Median by quarter | 1 | 2 | 3 | 4 | |\n|---|---|---|---|---|---|");
        samples.forEach(
                (gauge, values) -> printRow(gauge.title(), values, gauge.levelsOff(values) ? "level" : "STILL RISING"));
        boolean bounded = TableFiles.stayBounded(tables);
        printRow("RocksDB's tables", tables, (bounded ? "within " : "OVER ") + TableFiles.BOUND);
        return bounded
                && samples.entrySet().stream().allMatch(each -> each.getKey().levelsOff(each.getValue()));
    }

    private static void printRow(String title, List<Double> values, String verdict) {
        System.out.println(IntStream.range(0, 4)
                .mapToObj(quarter -> String.format(Locale.ROOT, "%.0f", Gauge.medianOfQuarter(values, quarter)))
                .collect(Collectors.joining(" | ", "| " + title + " | ", " | " + verdict + " |")));
    }
}

package dev.keyward.bench.checks;

import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.BenchmarkCommand;
import dev.keyward.bench.measure.Scorecard;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bench/run checks}. */
@Command(
        name = "checks",
        description = "Measures checks beside the alternatives. Needs wrk, nginx with Lua, Redis, Node.js and npm.")
public final class ChecksCommand extends BenchmarkCommand {
    enum Part {
        RIVALS,
        JMH,
        SIZES
    }

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Any of rivals, jmh, sizes.")
    private List<Part> parts = List.of(Part.values());

    @Option(names = "--chart", paramLabel = "FILE", description = "Where to draw the chart. Default: beside the logs.")
    private @Nullable Path chart;

    @Override
    protected void measure(Workspace lab, Scorecard card) throws Exception {
        List<Integer> sizes = sized(List.of(100_000, 1_000_000, 10_000_000), List.of(1_000, 2_000));
        ReplicaSetup replicas = new ReplicaSetup(lab);
        Wrk wrk = new Wrk(lab);
        if (parts.contains(Part.RIVALS)) {
            RivalComparison comparison = new RivalComparison(
                    lab,
                    wrk,
                    card,
                    sized(new InterleavedRounds.Length(8, 3, 6), new InterleavedRounds.Length(0, 1, 1)));
            comparison.run(
                    replicas,
                    sizes.get(1),
                    sizes.get(0),
                    chart != null ? chart : lab.directory().resolve("checks.svg"));
        }
        if (parts.contains(Part.JMH)) {
            new InProcessRun(
                            lab,
                            replicas.filled(sizes.get(1)),
                            sized(6, 1),
                            sized(Duration.ofSeconds(1), Duration.ofMillis(100)))
                    .run(card, sized(true, false));
        }
        if (parts.contains(Part.SIZES)) {
            SizeScaling.run(
                    replicas,
                    wrk,
                    card,
                    sizes,
                    sized(new InterleavedRounds.Length(15, 3, 6), new InterleavedRounds.Length(0, 1, 1)));
        }
    }
}

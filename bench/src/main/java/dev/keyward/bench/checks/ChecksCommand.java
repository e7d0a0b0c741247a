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
        TAIL,
        WHOLE,
        SHARING,
        JMH,
        SIZES
    }

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description = "Any of rivals, tail, whole, sharing, jmh, sizes.")
    private List<Part> parts = List.of(Part.values());

    @Option(names = "--chart", paramLabel = "FILE", description = "Where to draw the chart. Default: beside the logs.")
    private @Nullable Path chart;

    @Option(
            names = "--keys",
            split = ",",
            paramLabel = "N",
            description = "The small, the usual and the large number of keys. Default: 100000,1000000,10000000.")
    private @Nullable List<Integer> keys;

    @Override
    protected void measure(Workspace lab, Scorecard card) throws Exception {
        List<Integer> sizes =
                keys != null ? keys : sized(List.of(100_000, 1_000_000, 10_000_000), List.of(1_000, 2_000));
        int usual = sizes.get(sizes.size() / 2);
        int large = sizes.get(sizes.size() - 1);
        ReplicaSetup replicas = new ReplicaSetup(lab);
        Wrk wrk = new Wrk(lab);
        if (parts.contains(Part.RIVALS)) {
            new RivalComparison(lab, wrk, card, length(8, 6))
                    .run(
                            replicas,
                            usual,
                            chart != null ? chart : lab.directory().resolve("checks.svg"));
        }
        if (parts.contains(Part.TAIL)) {
            new TailLatency(lab, wrk, card, sized(20, 0), sized(60, 1)).run(replicas, usual, sized(5_000, 200));
        }
        if (parts.contains(Part.WHOLE)) {
            WholeSystem.run(lab, replicas, wrk, card, usual, length(30, 10));
        }
        if (parts.contains(Part.SHARING)) {
            new LimitSharing(lab, replicas, sized(20, 2), sizes.get(0), Duration.ofMillis(sized(5_000, 200))).run(card);
        }
        if (parts.contains(Part.JMH)) {
            Duration each = sized(Duration.ofSeconds(1), Duration.ofMillis(100));
            new InProcessRun(lab, replicas.filled(large), large, sized(6, 1), each).run(card, sized(true, false));
        }
        if (parts.contains(Part.SIZES)) {
            SizeScaling.run(lab, replicas, wrk, card, sizes, length(10, 6));
        }
    }

    private InterleavedRounds.Length length(int warmUpSeconds, int turnSeconds) {
        return sized(
                new InterleavedRounds.Length(warmUpSeconds, 3, turnSeconds), new InterleavedRounds.Length(0, 1, 1));
    }
}

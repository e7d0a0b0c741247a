package dev.keyward.bench.service;

import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.BenchmarkCommand;
import dev.keyward.bench.measure.Scorecard;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bench/run service}. */
@Command(
        name = "service",
        description = "Measures start-up, writes and recovery, of one process and of a fleet. Needs wrk.")
public final class ServiceCommand extends BenchmarkCommand {
    enum Part {
        NODE,
        FLEET
    }

    /**
     * How much to do.
     *
     * @param writes how many are timed, after as many that are not
     * @param limit the rate limit for a minute, which is asked for twice over
     */
    record Scale(int keys, int writes, int seconds, int limit, InterleavedRounds.Length length) {}

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Any of node, fleet.")
    private List<Part> parts = List.of(Part.values());

    @Override
    protected void measure(Workspace lab, Scorecard card) throws IOException {
        Scale scale = sized(
                new Scale(100_000, 400, 12, 600, new InterleavedRounds.Length(30, 3, 8)),
                new Scale(500, 5, 1, 30, new InterleavedRounds.Length(0, 1, 1)));
        Wrk wrk = new Wrk(lab);
        if (parts.contains(Part.NODE)) {
            new OneNode(lab, wrk, card, scale).run();
        }
        if (parts.contains(Part.FLEET)) {
            new SmallFleet(lab, wrk, card, scale).run();
        }
    }
}

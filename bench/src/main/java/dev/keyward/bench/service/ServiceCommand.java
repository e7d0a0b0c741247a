package dev.keyward.bench.service;

import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.BenchmarkCommand;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.upgrade.Release;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bench/run service}. */
@Command(
        name = "service",
        description = "Measures start-up, writes and recovery, of one process and of a fleet. Needs wrk.")
public final class ServiceCommand extends BenchmarkCommand {
    enum Part {
        NODE,
        FLEET,
        RELEASE
    }

    /**
     * How much to do.
     *
     * @param writes how many are timed, after as many that are not
     * @param limit the rate limit for a minute, which is asked for twice over
     */
    record Scale(int keys, int writes, int seconds, int limit, InterleavedRounds.Length length) {}

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description = "Any of node, fleet, release. The short form leaves out release unless it is named.")
    private @Nullable List<Part> only;

    @Option(
            names = "--release-jar",
            paramLabel = "FILE",
            description = "The jar of release 0.1. By default it is built from the git history.")
    private @Nullable Path releaseJar;

    @Override
    protected void measure(Workspace lab, Scorecard card) throws IOException {
        Scale scale = sized(
                new Scale(100_000, 400, 12, 600, new InterleavedRounds.Length(30, 3, 8)),
                new Scale(500, 5, 1, 30, new InterleavedRounds.Length(0, 1, 1)));
        List<Part> parts = only != null ? only : sized(List.of(Part.values()), List.of(Part.NODE, Part.FLEET));
        Wrk wrk = new Wrk(lab);
        if (parts.contains(Part.RELEASE)) {
            Path release = releaseJar != null ? releaseJar.toAbsolutePath() : Release.build(lab, Release.COMMIT);
            new WritesBesideRelease(lab, wrk, card, scale).run(release);
        }
        if (parts.contains(Part.NODE)) {
            new OneNode(lab, wrk, card, scale).run();
        }
        if (parts.contains(Part.FLEET)) {
            new SmallFleet(lab, wrk, card, scale).run();
        }
    }
}

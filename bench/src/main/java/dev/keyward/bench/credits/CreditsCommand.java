package dev.keyward.bench.credits;

import dev.keyward.bench.cluster.Brokers;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.measure.BenchmarkCommand;
import dev.keyward.bench.measure.Scorecard;
import java.util.Map;
import picocli.CommandLine.Command;

/** {@code bench/run credits}. */
@Command(
        name = "credits",
        description = "Measures checks with plans, quotas and credits, and the overspend of two regions. Needs wrk.")
public final class CreditsCommand extends BenchmarkCommand {
    @Override
    protected void measure(Workspace lab, Scorecard card) throws Exception {
        Brokers brokers = Brokers.start(lab, 1, Map.of("distant", Overspend.DISTANCE));
        new MeteredChecks(lab, brokers, sized(1_000_000, 1_000))
                .run(card, sized(new InterleavedRounds.Length(8, 3, 5), new InterleavedRounds.Length(0, 1, 1)));
        Overspend.run(lab, brokers, card, sized(5, 1));
    }
}

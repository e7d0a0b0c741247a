package dev.keyward.bench.service;

import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.AdminClient;
import dev.keyward.bench.load.RequestTemplate;
import dev.keyward.bench.load.Workload;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.bench.measure.Timings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The writes of one process, against the release's. The two take turns. */
final class WritesBesideRelease {
    private static final int WRITERS = 400;
    private static final int ROUNDS = 5;

    private record Side(NodeProcess node, AdminClient keys) {}

    private record Round(double release, double current) {}

    private final Workspace lab;
    private final Wrk wrk;
    private final Scorecard card;
    private final ServiceCommand.Scale scale;

    WritesBesideRelease(Workspace lab, Wrk wrk, Scorecard card, ServiceCommand.Scale scale) {
        this.lab = lab;
        this.wrk = wrk;
        this.card = card;
        this.scale = scale;
    }

    void run(Path releaseJar) {
        Side release = start("release", releaseJar);
        Side current = start("current", lab.jar());
        card.section("Writes in one process, beside release 0.1");

        List<Round> revocations = takeTurns(release, current, this::revocationMillis);
        report("Confirmed revocation, p50", "ms", revocations, Target.atMost(0.6));
        List<Round> creates = takeTurns(release, current, this::createsPerSecond);
        report("Confirmed creates, by " + writers() + " clients", "a second", creates, Target.atLeast(2));

        release.node().process().kill();
        current.node().process().kill();
    }

    private Side start(String name, Path jar) {
        NodeProcess node =
                NodeProcess.alone(lab, name, List.of(), "--confirm-timeout=1m").install(jar);
        return new Side(node, new AdminClient(node.start().awaitReady()).configure());
    }

    /** As many rounds as are measured go before, unmeasured. */
    private List<Round> takeTurns(Side release, Side current, ToDoubleFunction<Side> turn) {
        int rounds = Math.min(ROUNDS, scale.writes() / ROUNDS);
        List<Round> all = new ArrayList<>();
        while (all.size() < 2 * rounds) {
            all.add(new Round(turn.applyAsDouble(release), turn.applyAsDouble(current)));
        }
        return all.subList(rounds, all.size());
    }

    private double revocationMillis(Side side) {
        return side.keys().revoke(side.keys().create(scale.writes() / ROUNDS)).millisAt(50);
    }

    private double createsPerSecond(Side side) {
        return wrk.run(
                        side.node().admin().port(),
                        RequestTemplate.create(lab.rootKey()),
                        Workload.uniform(10_000),
                        Math.max(1, scale.seconds() / 2),
                        writers())
                .perSecond();
    }

    private int writers() {
        return Math.min(WRITERS, scale.writes());
    }

    private void report(String name, String unit, List<Round> rounds, Target target) {
        card.figure(name + ", the release", Timings.median(rounds, Round::release), unit);
        card.figure(name + ", this build", Timings.median(rounds, Round::current), unit);
        card.figure(
                name + ", to the release",
                Timings.median(rounds, round -> round.current() / round.release()),
                "times",
                target);
    }
}

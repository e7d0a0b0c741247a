package dev.keyward.bench.checks;

import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.load.InterleavedRounds.Row;
import dev.keyward.bench.load.MeasuredServer;
import dev.keyward.bench.load.RequestTemplate;
import dev.keyward.bench.load.Workload;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.bench.rivals.BareUndertow;
import java.util.List;

/** Checks, with the broker, the registry and an api node that add up their usage all charged. */
final class WholeSystem {
    private WholeSystem() {}

    static void run(
            Workspace lab, ReplicaSetup replicas, Wrk wrk, Scorecard card, int keys, InterleavedRounds.Length length) {
        NodeProcess node = replicas.wholeNode(keys).start();
        Workload uniform = Workload.uniform(keys);
        Row empty = new Row(
                BareUndertow.start(lab, BareUndertow.Work.NOTHING),
                RequestTemplate.auth().unread(),
                uniform);
        Row auth = new Row(
                MeasuredServer.of("Keyward `/auth` with every role", node.awaitReady(), replicas.broker()),
                RequestTemplate.auth(),
                uniform);
        InterleavedRounds series = InterleavedRounds.run(wrk, length, List.of(empty, auth));
        series.print(card, "Throughput of the whole system");
        card.section("The whole system");
        card.figure(auth.name() + " to empty Undertow", series.ratio(auth, empty), "times", Target.atLeast(0.45));
        series.unpin();
        empty.server().processes().forEach(ChildProcess::kill);
        node.process().kill();
    }
}

package dev.keyward.bench.service;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.AdminClient;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.load.MeasuredServer;
import dev.keyward.bench.load.RequestTemplate;
import dev.keyward.bench.load.Workload;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.Machine;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.bench.measure.Timings;
import dev.keyward.bench.rivals.BareUndertow;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;

/** {@code keyward serve} with every role and its embedded broker. */
final class OneNode {
    private static final int WRITERS = 512;

    private final Workspace lab;
    private final Wrk wrk;
    private final Scorecard card;
    private final ServiceCommand.Scale scale;
    private final NodeProcess node;
    private final AdminClient keys;

    OneNode(Workspace lab, Wrk wrk, Scorecard card, ServiceCommand.Scale scale) {
        this.lab = lab;
        this.wrk = wrk;
        this.card = card;
        this.scale = scale;
        this.node = NodeProcess.alone(lab, "node", List.of(), "--confirm-timeout=1m");
        this.keys = new AdminClient(node);
    }

    void run() throws IOException {
        card.section("One process");
        card.figure("First key after the first start", secondsToFirstKey(), "s", Target.atMost(15));
        idle();
        keys.configure();
        writesOneByOne();
        keys.importAll(lab, scale.keys());
        verify();
        writesUnderLoad();
        node.process().kill();
        card.figure("First key after `kill -9`", secondsToFirstKey(), "s", Target.atMost(20));
        node.process().kill();
    }

    private double secondsToFirstKey() {
        return Timings.secondsOf(() -> {
            node.start();
            Await.until("a first key", Duration.ofMinutes(3), () -> {
                node.process().requireAlive();
                return node.admin()
                        .send("POST", "/v1/spaces/default/keys", Map.of("owner", "me", "name", "first"))
                        .isSuccess();
            });
        });
    }

    private void idle() {
        Duration period = Duration.ofSeconds(scale.length().warmUpSeconds() + 1);
        Await.sleep(period);
        double before = Machine.cpuSeconds(List.of(node.process()));
        Await.sleep(period);
        card.figure(
                "Idle CPU",
                100 * (Machine.cpuSeconds(List.of(node.process())) - before) / period.toSeconds(),
                "% of a core",
                Target.under(10));
        card.figure("Idle memory", Machine.residentMib(node.process()), "MiB", Target.under(700));
    }

    private void writesOneByOne() {
        var unused = keys.revoke(keys.create(scale.writes()));
        Timings creates = new Timings();
        Timings revocations = keys.revoke(keys.create(scale.writes(), creates));
        card.figure("Confirmed create, p50", creates.millisAt(50), "ms", Target.under(50));
        card.figure("Confirmed revocation, p50", revocations.millisAt(50), "ms", Target.under(25));
        card.figure("Confirmed revocation, p99", revocations.millisAt(99), "ms");
    }

    /** The node's CPU time includes that of adding the usage up, and of the broker. */
    private void verify() {
        Workload workload = Workload.uniform(scale.keys());
        MeasuredServer undertow = BareUndertow.start(lab, BareUndertow.Work.NOTHING);
        InterleavedRounds.Row empty =
                new InterleavedRounds.Row(undertow, RequestTemplate.auth().unread(), workload);
        InterleavedRounds.Row verify = new InterleavedRounds.Row(
                MeasuredServer.of("Keyward", node, List.of()), RequestTemplate.verify(), workload);
        InterleavedRounds series = InterleavedRounds.run(wrk, scale.length(), List.of(empty, verify));
        series.unpin();
        undertow.processes().forEach(ChildProcess::kill);
        card.figure("`/verify`, " + workload.name() + " keys", series.perCpuSecond(verify), "per CPU-second");
        card.figure("The same, to empty Undertow", series.ratio(verify, empty), "times", Target.atLeast(0.4));
    }

    private void writesUnderLoad() {
        Iterator<String> ids = keys.create(scale.writes()).iterator();
        CompletableFuture<Wrk.Outcome> load = CompletableFuture.supplyAsync(() ->
                wrk.run(node.check().port(), RequestTemplate.auth(), Workload.zipf(scale.keys()), scale.seconds()));
        Await.sleep(Duration.ofMillis(300));
        Timings revocations = new Timings();
        do {
            keys.revoke(ids.next(), revocations);
        } while (ids.hasNext() && !load.isDone());
        card.figure("Checks at full load, beside revocations", load.join().perSecond(), "a second");
        card.figure("Confirmed revocation at full load, p50", revocations.millisAt(50), "ms", Target.under(25));
        card.figure("Confirmed revocation at full load, p99", revocations.millisAt(99), "ms", Target.under(250));

        int writers = Math.min(WRITERS, scale.writes());
        IntFunction<Wrk.Outcome> creates = seconds -> wrk.run(
                node.admin().port(), RequestTemplate.create(lab.rootKey()), Workload.uniform(10_000), seconds, writers);
        var unusedWarmUp = creates.apply(scale.length().warmUpSeconds() + 1);
        card.figure(
                "Confirmed creates, by " + writers + " clients",
                creates.apply(scale.seconds()).perSecond(),
                "a second",
                Target.atLeast(2_000));
    }
}

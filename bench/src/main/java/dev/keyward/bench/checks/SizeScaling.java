package dev.keyward.bench.checks;

import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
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
import dev.keyward.kafka.cluster.Topic;
import java.util.List;
import java.util.stream.Stream;

/** How a verifier grows with its keys. Targets apply to the largest size. */
final class SizeScaling {
    private record Size(
            int keys,
            NodeProcess verifier,
            double loadSeconds,
            double loadingMib,
            double restartSeconds,
            InterleavedRounds.Row row) {}

    private SizeScaling() {}

    static void run(
            Workspace lab,
            ReplicaSetup replicas,
            Wrk wrk,
            Scorecard card,
            List<Integer> counts,
            InterleavedRounds.Length length) {
        List<Size> sizes = counts.stream().map(keys -> load(replicas, keys)).toList();
        Size first = sizes.get(0);
        Size last = sizes.get(sizes.size() - 1);
        InterleavedRounds.Row empty = new InterleavedRounds.Row(
                BareUndertow.start(lab, BareUndertow.Work.NOTHING),
                RequestTemplate.auth().unread(),
                last.row().workload());
        // Until the cache is full, and the counts of a load that lasts are in memory.
        var unused = wrk.run(
                last.row().server().port(),
                last.row().question(),
                last.row().workload(),
                1 + 6 * length.warmUpSeconds());
        InterleavedRounds series = InterleavedRounds.run(
                wrk,
                length,
                Stream.concat(Stream.of(empty), sizes.stream().map(Size::row)).toList());
        series.print(card, "Throughput by size, of the verifier alone");

        card.table(
                "A verifier by size",
                "Keys",
                "First start, s",
                "Restart, s",
                "Peak resident, MiB",
                "Disk, bytes a key",
                "`state` topic, bytes a key");
        for (Size size : sizes) {
            card.row(
                    Scorecard.count(size.keys()),
                    Scorecard.number(size.loadSeconds()),
                    Scorecard.number(size.restartSeconds()),
                    Scorecard.number(peakMib(size)),
                    Scorecard.number(diskPerKey(size)),
                    Scorecard.number(
                            (double) replicas.topicBytes(replicas.filled(size.keys()), Topic.STATE) / size.keys()));
        }

        card.section("With " + Scorecard.count(last.keys()) + " keys");
        card.figure("Throughput, to empty Undertow", series.ratio(last.row(), empty), "times", Target.atLeast(0.7));
        card.figure(
                "Throughput, to that of the smallest size",
                series.ratio(last.row(), first.row()),
                "times",
                Target.atLeast(0.85));
        card.figure(
                "Peak memory for each key beyond the smallest size, with a heap of 256 MiB",
                Math.max(0, peakMib(last) - peakMib(first)) * (1 << 20) / (last.keys() - first.keys()),
                "bytes",
                Target.atMost(200));
        card.figure("Disk for each key", diskPerKey(last), "bytes", Target.under(300));
        card.figure("A new verifier loads", last.keys() / last.loadSeconds(), "keys a second", Target.atLeast(183_000));
        card.figure(
                "A restart, to that of the smallest size",
                last.restartSeconds() / first.restartSeconds(),
                "times",
                Target.atMost(1.5));
    }

    private static Size load(ReplicaSetup replicas, int keys) {
        NodeProcess verifier = replicas.verifier(keys);
        double loadSeconds = secondsToReady(verifier);
        double loadingMib = Machine.peakResidentMib(verifier.process());
        verifier.process().stop();
        double restartSeconds = secondsToReady(verifier);
        return new Size(
                keys,
                verifier,
                loadSeconds,
                loadingMib,
                restartSeconds,
                new InterleavedRounds.Row(
                        MeasuredServer.of("Keyward `/auth`", verifier, List.of()),
                        RequestTemplate.auth(),
                        Workload.uniform(keys)));
    }

    private static double secondsToReady(NodeProcess verifier) {
        return Timings.secondsOf(() -> verifier.start().awaitReady());
    }

    private static double peakMib(Size size) {
        return Math.max(
                size.loadingMib(), Machine.peakResidentMib(size.verifier().process()));
    }

    private static double diskPerKey(Size size) {
        return (double) Machine.diskBytes(size.verifier().dataDir()) / size.keys();
    }
}

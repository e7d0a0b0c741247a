package dev.keyward.bench.checks;

import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.load.MeasuredServer;
import dev.keyward.bench.load.RequestTemplate;
import dev.keyward.bench.load.Workload;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.Machine;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.bench.measure.Timings;
import dev.keyward.kafka.cluster.Topic;
import java.util.List;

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
            ReplicaSetup replicas, Wrk wrk, Scorecard card, List<Integer> counts, InterleavedRounds.Length length) {
        List<Size> sizes = counts.stream().map(keys -> load(replicas, keys)).toList();
        InterleavedRounds series =
                InterleavedRounds.run(wrk, length, sizes.stream().map(Size::row).toList());
        series.print(card, "Throughput by size, of the verifier alone");
        // Counts are kept for up to a minute, so memory peaks only under a load that lasts.
        Size last = sizes.get(sizes.size() - 1);
        var unused = wrk.run(
                last.row().server().port(),
                last.row().question(),
                last.row().workload(),
                1 + 3 * length.warmUpSeconds());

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
                    Scorecard.number((double) replicas.topicBytes(size.keys(), Topic.STATE) / size.keys()));
        }

        card.section("With " + Scorecard.count(last.keys()) + " keys");
        card.figure(
                "Zipf throughput, to that of the smallest size",
                series.ratio(last.row(), sizes.get(0).row()),
                "times",
                Target.atLeast(0.8));
        card.figure("Peak resident memory", peakMib(last), "MiB", Target.under(1024));
        card.figure("Disk for each key", diskPerKey(last), "bytes", Target.under(300));
        card.figure("A new verifier loads", last.keys() / last.loadSeconds(), "keys a second", Target.atLeast(150_000));
        card.figure("A restart is ready in", last.restartSeconds(), "s", Target.atMost(3));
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
                        Workload.zipf(keys)));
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

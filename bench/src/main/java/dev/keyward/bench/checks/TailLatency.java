package dev.keyward.bench.checks;

import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.FixedRateClient;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.load.InterleavedRounds.Row;
import dev.keyward.bench.load.MeasuredServer;
import dev.keyward.bench.load.RequestTemplate;
import dev.keyward.bench.load.Workload;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.bench.measure.Timings;
import dev.keyward.bench.rivals.BareUndertow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Latency at a light load and at half of Keyward's full load, beside empty Undertow at the same rates. */
record TailLatency(Workspace lab, Wrk wrk, Scorecard card, int warmUpSeconds, int seconds) {
    private static final Pattern PAUSE = Pattern.compile("Pause .* ([\\d.]+)ms");

    void run(ReplicaSetup replicas, int keys, double lightPerSecond) throws IOException {
        Path collections = lab.directory().resolve("collections.log");
        NodeProcess verifier =
                replicas.verifier(keys, "-Xlog:gc:file=" + collections).start();
        Workload uniform = Workload.uniform(keys);
        Row empty = new Row(
                BareUndertow.start(lab, BareUndertow.Work.NOTHING),
                RequestTemplate.auth().unread(),
                uniform);
        Row auth = new Row(
                MeasuredServer.of("Keyward `/auth`", verifier.awaitReady(), replicas.broker()),
                RequestTemplate.auth(),
                uniform);
        InterleavedRounds full = InterleavedRounds.run(
                wrk, new InterleavedRounds.Length(warmUpSeconds, 1, 1 + warmUpSeconds / 4), List.of(empty, auth));
        List<Double> rates = List.of(lightPerSecond, full.perSecond(auth) / 2);
        if (warmUpSeconds > 0) {
            // With the client that measures, since it takes other paths through a server than wrk does.
            List.of(empty, auth).forEach(row -> measure(row, rates.get(1), warmUpSeconds));
        }

        int pausesBefore = pauseMillis(collections).size();
        card.table("Latency", "Server and workload", "Requests a second", "p50, µs", "p90, µs", "p99, µs", "p99.9, µs");
        List<Double> ratios = new ArrayList<>();
        for (double rate : rates) {
            double baseMillis = p99Millis(empty, rate);
            ratios.add(p99Millis(auth, rate) / baseMillis);
        }
        card.section("The tail");
        card.figure("p99 at the light load, to empty Undertow's", ratios.get(0), "times", Target.atMost(3));
        card.figure("p99 at half load, to empty Undertow's", ratios.get(1), "times", Target.atMost(3));
        card.figure(
                "The longest collection meanwhile",
                pauseMillis(collections).stream().skip(pausesBefore).reduce(0.0, Math::max),
                "ms",
                Target.atMost(5));

        full.unpin();
        empty.server().processes().forEach(ChildProcess::kill);
        verifier.process().kill();
    }

    private double p99Millis(Row row, double perSecond) {
        Timings timings = measure(row, perSecond, seconds);
        card.row(Stream.concat(
                        Stream.of(row.name(), Scorecard.number(perSecond)),
                        Stream.of(50.0, 90.0, 99.0, 99.9)
                                .map(percentile -> Scorecard.number(1000 * timings.millisAt(percentile))))
                .toArray(String[]::new));
        return timings.millisAt(99);
    }

    private static Timings measure(Row row, double perSecond, int seconds) {
        return FixedRateClient.run(row.server().port(), row.question(), row.workload(), perSecond, seconds);
    }

    private static List<Double> pauseMillis(Path log) throws IOException {
        return PAUSE.matcher(Files.readString(log))
                .results()
                .map(pause -> Double.parseDouble(pause.group(1)))
                .toList();
    }
}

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
import dev.keyward.bench.rivals.Rivals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Keyward beside the limits of HTTP and beside its rivals: throughput, and then latency. */
record RivalComparison(Workspace lab, Wrk wrk, Scorecard card, InterleavedRounds.Length length) {
    void run(ReplicaSetup replicas, int keys, int activeKeys, Path chart) throws IOException {
        Workload zipf = Workload.zipf(keys);
        List<Workload> both = List.of(zipf, Workload.uniform(activeKeys));
        NodeProcess verifier = replicas.verifier(keys).start();
        MeasuredServer keyward = MeasuredServer.of("Keyward `/auth`", verifier, replicas.broker());
        RequestTemplate auth = RequestTemplate.auth();

        Row nginx = new Row(Rivals.emptyNginx(lab), auth.unread(), zipf);
        Row empty = new Row(BareUndertow.start(lab, BareUndertow.Work.NOTHING), auth.unread(), zipf);
        Row headers = new Row(BareUndertow.start(lab, BareUndertow.Work.SEND_HEADERS), auth.unread(), zipf);
        Row body = new Row(
                BareUndertow.start(lab, BareUndertow.Work.READ_BODY),
                RequestTemplate.verify().unread(),
                zipf);
        List<Row> auths = rows(keyward, auth, both);
        List<Row> verifies = rows(keyward.named("Keyward `/verify`"), RequestTemplate.verify(), both);
        List<Row> redis = rows(Rivals.nginxWithRedis(lab, keys), auth, both);
        List<Row> betterAuth = rows(Rivals.betterAuth(lab, keys), auth, both);
        verifier.awaitReady();
        // A cache of this size takes longer to fill than code takes to compile.
        var unused = wrk.run(keyward.port(), auth, zipf, 1 + 4 * length.warmUpSeconds());

        List<Row> rows = Stream.of(List.of(nginx, empty, headers, body), auths, verifies, redis, betterAuth)
                .flatMap(List::stream)
                .toList();
        InterleavedRounds series = InterleavedRounds.run(wrk, length, rows);
        series.print(card, "Throughput");
        Files.writeString(
                chart,
                ThroughputChart.draw(Stream.of(List.of(nginx, empty), auths, redis, betterAuth)
                        .flatMap(List::stream)
                        .map(row -> new ThroughputChart.Bar(
                                row.question().proof() == RequestTemplate.Proof.STATUS
                                        ? row.server().name()
                                        : row.name(),
                                series.perCpuSecond(row),
                                auths.contains(row)))
                        .toList()));

        card.section("Ratios");
        for (int i = 0; i < both.size(); i++) {
            Row row = auths.get(i);
            card.figure(row.name() + " to empty Undertow", series.ratio(row, empty), "times", Target.atLeast(0.8));
            card.figure(
                    row.name() + " to nginx with Redis", series.ratio(row, redis.get(i)), "times", Target.atLeast(3));
            card.figure(
                    row.name() + " to better-auth", series.ratio(row, betterAuth.get(i)), "times", Target.atLeast(12));
        }
        verifies.forEach(row -> card.figure(
                row.name() + " to reading the body", series.ratio(row, body), "times", Target.atLeast(0.7)));
        card.figure("Only sending the headers of `/auth`, to empty Undertow", series.ratio(headers, empty), "times");

        latency(series, empty, auths);
        InterleavedRounds.run(
                        wrk,
                        new InterleavedRounds.Length(length.warmUpSeconds() / 2, length.rounds(), length.turnSeconds()),
                        List.of(
                                new Row(keyward, auth.expecting(401, RequestTemplate.Proof.STATUS), Workload.unknown()),
                                new Row(keyward, auth, Workload.uniform(keys))))
                .print(card, "Workloads that no cache helps");

        series.unpin();
        rows.stream()
                .flatMap(row -> row.server().processes().stream())
                .filter(process -> !replicas.broker().contains(process))
                .forEach(ChildProcess::kill);
    }

    private void latency(InterleavedRounds series, Row empty, List<Row> auths) {
        Map<Row, List<Timings>> rounds = new LinkedHashMap<>();
        // The first round warms the client up.
        for (int round = length.warmUpSeconds() > 0 ? -1 : 0; round < length.rounds(); round++) {
            for (Row row : Stream.concat(Stream.of(empty), auths.stream()).toList()) {
                Timings timings = FixedRateClient.run(
                        row.server().port(),
                        row.question(),
                        row.workload(),
                        series.perSecond(row) / 2,
                        length.turnSeconds());
                if (round >= 0) {
                    rounds.computeIfAbsent(row, absent -> new ArrayList<>()).add(timings);
                }
            }
        }
        BiFunction<Row, Double, Double> millis = (row, percentile) ->
                Timings.median(Objects.requireNonNull(rounds.get(row)), timings -> timings.millisAt(percentile));
        card.table(
                "Latency at half load",
                "Server and workload",
                "Requests a second",
                "p50, µs",
                "p90, µs",
                "p99, µs",
                "p99.9, µs");
        for (Row row : rounds.keySet()) {
            card.row(Stream.concat(
                            Stream.of(row.name(), Scorecard.number(series.perSecond(row) / 2)),
                            Stream.of(50.0, 90.0, 99.0, 99.9)
                                    .map(percentile -> Scorecard.number(1000 * millis.apply(row, percentile))))
                    .toArray(String[]::new));
        }
        card.section("Latency ratios");
        auths.forEach(row -> card.figure(
                "p99 of " + row.name() + " to empty Undertow's",
                millis.apply(row, 99.0) / millis.apply(empty, 99.0),
                "times",
                Target.atMost(2)));
    }

    private static List<Row> rows(MeasuredServer server, RequestTemplate question, List<Workload> workloads) {
        return workloads.stream()
                .map(workload -> new Row(server, question, workload))
                .toList();
    }
}

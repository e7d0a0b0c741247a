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
import dev.keyward.bench.rivals.Rivals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Keyward beside the limits of HTTP and beside its rivals. */
record RivalComparison(Workspace lab, Wrk wrk, Scorecard card, InterleavedRounds.Length length) {
    void run(ReplicaSetup replicas, int keys, Path chart) throws IOException {
        Workload uniform = Workload.uniform(keys);
        List<Workload> both = List.of(uniform, Workload.zipf(keys));
        NodeProcess verifier = replicas.verifier(keys).start();
        MeasuredServer keyward = MeasuredServer.of("Keyward `/auth`", verifier, replicas.broker());
        RequestTemplate auth = RequestTemplate.auth();
        Row nginx = new Row(Rivals.emptyNginx(lab), auth.unread(), uniform);
        Row empty = new Row(BareUndertow.start(lab, BareUndertow.Work.NOTHING), auth.unread(), uniform);
        Row headers = new Row(BareUndertow.start(lab, BareUndertow.Work.SEND_HEADERS), auth.unread(), uniform);
        Row body = new Row(
                BareUndertow.start(lab, BareUndertow.Work.READ_BODY),
                RequestTemplate.verify().unread(),
                uniform);
        List<Row> auths = rows(keyward, auth, both);
        Row unknown = new Row(keyward, auth.expecting(401, RequestTemplate.Proof.STATUS), Workload.unknown());
        Row verify = new Row(keyward.named("Keyward `/verify`"), RequestTemplate.verify(), uniform);
        Row redis = new Row(Rivals.nginxWithRedis(lab, keys), auth, uniform);
        Row betterAuth = new Row(Rivals.betterAuth(lab, keys), auth, uniform);
        verifier.awaitReady();

        // The cache takes longer to fill than code takes to compile.
        var unused = wrk.run(keyward.port(), auth, uniform, 1 + 2 * length.warmUpSeconds());
        List<Row> rows = Stream.of(
                        List.of(nginx, empty, headers, body), auths, List.of(unknown, verify, redis, betterAuth))
                .flatMap(List::stream)
                .toList();
        InterleavedRounds series = InterleavedRounds.run(wrk, length, rows);
        series.print(card, "Throughput");
        Files.writeString(
                chart,
                ThroughputChart.draw(Stream.of(List.of(nginx, empty), auths, List.of(redis, betterAuth))
                        .flatMap(List::stream)
                        .map(row -> new ThroughputChart.Bar(
                                row.question().proof() == RequestTemplate.Proof.STATUS
                                        ? row.server().name()
                                        : row.name(),
                                series.perCpuSecond(row),
                                auths.contains(row)))
                        .toList()));

        card.section("Ratios");
        Row even = auths.get(0);
        card.figure(even.name() + " to empty Undertow", series.ratio(even, empty), "times", Target.atLeast(0.7));
        card.figure(even.name() + " to nginx with Redis", series.ratio(even, redis), "times", Target.atLeast(3));
        card.figure(even.name() + " to better-auth", series.ratio(even, betterAuth), "times", Target.atLeast(12));
        for (Row row : List.of(auths.get(1), unknown)) {
            card.figure(row.name() + " to empty Undertow", series.ratio(row, empty), "times", Target.atLeast(0.75));
        }
        card.figure(verify.name() + " to reading the body", series.ratio(verify, body), "times", Target.atLeast(0.75));
        card.figure("Only sending the headers of `/auth`, to empty Undertow", series.ratio(headers, empty), "times");

        series.unpin();
        rows.stream()
                .flatMap(row -> row.server().processes().stream())
                .filter(process -> !replicas.broker().contains(process))
                .forEach(ChildProcess::kill);
    }

    private static List<Row> rows(MeasuredServer server, RequestTemplate question, List<Workload> workloads) {
        return workloads.stream()
                .map(workload -> new Row(server, question, workload))
                .toList();
    }
}

package dev.keyward.bench.service;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.Brokers;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.AdminClient;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.load.MeasuredServer;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.bench.load.RequestTemplate;
import dev.keyward.bench.load.Workload;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.bench.measure.Timings;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.RateLimit;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A broker, two registries, an api node and three verifiers as processes, and for a time a fourth in a distant region. */
final class SmallFleet {
    private static final Duration DISTANCE = Duration.ofMillis(80);
    private static final int REQUESTS_PER_SECOND = 100;

    /** Each write has another owner, and this many leave out no partition. */
    private static final int WRITES_TO_ALL_PARTITIONS = 16;

    private final Workspace lab;
    private final Wrk wrk;
    private final Scorecard card;
    private final ServiceCommand.Scale scale;
    private final Brokers brokers;
    private final List<NodeProcess> registries;
    private final NodeProcess api;
    private final List<NodeProcess> verifiers;
    private final AdminClient keys;

    SmallFleet(Workspace lab, Wrk wrk, Scorecard card, ServiceCommand.Scale scale) {
        this.lab = lab;
        this.wrk = wrk;
        this.card = card;
        this.scale = scale;
        this.brokers = Brokers.start(lab, 1, Map.of("distant", DISTANCE));
        this.registries = start(lab, brokers, "registry", 2);
        this.api = start(lab, brokers, "api", 1).get(0);
        this.verifiers = start(lab, brokers, "verifier", 3);
        this.keys = new AdminClient(api);
    }

    void run() throws IOException {
        Stream.of(registries, List.of(api), verifiers).flatMap(List::stream).forEach(NodeProcess::awaitReady);
        keys.configure().importAll(lab, scale.keys() / 10);
        card.section("A fleet");
        revocations();
        rateLimit();
        killRegistry();
        killBroker();
    }

    private void revocations() {
        var unusedWarmUp = keys.revoke(keys.create(scale.writes()));
        Timings local = keys.revoke(keys.create(scale.writes()));
        card.figure("Confirmed revocation, three local verifiers, p50", local.millisAt(50), "ms", Target.under(40));
        card.figure("Confirmed revocation, three local verifiers, p99", local.millisAt(99), "ms", Target.under(150));

        List<String> ids = keys.create(scale.writes() / 5);
        NodeProcess distant = NodeProcess.of(
                        lab, "distant", "verifier", brokers.link("distant").bootstrapServers(), "--region=distant")
                .start()
                .awaitReady();
        Timings far = keys.revoke(ids);
        double twoRoundTrips = (double) DISTANCE.multipliedBy(4).toMillis();
        card.figure("With a region 80 ms away, p50", far.millisAt(50), "ms", Target.under(40 + twoRoundTrips));
        card.figure("With a region 80 ms away, p99", far.millisAt(99), "ms", Target.under(150 + twoRoundTrips));
        distant.process().stop();
    }

    private void rateLimit() {
        String secret = api.admin()
                .send(
                        "POST",
                        NumberedKeys.PATH + "/keys",
                        Map.of(
                                "owner",
                                "limited",
                                "name",
                                "Limited",
                                "scopes",
                                NumberedKeys.SCOPES,
                                "limits",
                                List.of(new RateLimit(scale.limit(), 60))))
                .require()
                .path("key")
                .asText();
        int requests = 2 * scale.limit();
        int lastStartSecond = 55 - requests / REQUESTS_PER_SECOND;
        Await.until(
                "a window with room for the run",
                Duration.ofMinutes(2),
                () -> Instant.now().getEpochSecond() % 60 < lastStartSecond);
        long startNanos = System.nanoTime();
        int admitted = 0;
        for (int request = 0; request < requests; request++) {
            Await.sleep(Duration.ofSeconds(request)
                    .dividedBy(REQUESTS_PER_SECOND)
                    .minusNanos(System.nanoTime() - startNanos));
            JsonNode answer = verifiers
                    .get(request % verifiers.size())
                    .check()
                    .send("POST", NumberedKeys.PATH + "/verify", Map.of("key", secret))
                    .require();
            switch (CheckCode.valueOf(answer.path("code").asText())) {
                case VALID -> admitted++;
                case RATE_LIMITED -> {}
                default -> throw new IllegalStateException("A valid key was refused: " + answer);
            }
        }
        card.figure(
                "Admitted under a limit of " + scale.limit() + " a minute",
                admitted,
                "of " + Scorecard.count(requests),
                Target.between(scale.limit(), scale.limit() * 1.05 + 25));
    }

    /** The two share the partitions, so the time ends with a write to each. */
    private void killRegistry() {
        registries.get(0).process().kill();
        double seconds = Timings.secondsOf(() -> {
            for (int write = 0; write < WRITES_TO_ALL_PARTITIONS; write++) {
                Await.until(
                        "writes to resume",
                        Duration.ofMinutes(3),
                        () -> keys.tryCreate().isSuccess());
            }
        });
        card.figure("Writes resume after `kill -9` of a registry", seconds, "s", Target.atMost(15));
    }

    private void killBroker() {
        List<InterleavedRounds.Row> checks = List.of(new InterleavedRounds.Row(
                MeasuredServer.of("Keyward", verifiers.get(0), List.of()),
                RequestTemplate.auth(),
                Workload.zipf(scale.keys() / 10)));
        // These would take turns on the cores, adding up usage before the outage and reconnecting during it.
        Stream.of(registries.get(1), verifiers.get(1), verifiers.get(2))
                .forEach(node -> node.process().kill());
        double before = InterleavedRounds.run(wrk, scale.length(), checks).perCpuSecond(checks.get(0));
        brokers.processes().forEach(ChildProcess::kill);
        CompletableFuture<Double> refusal = CompletableFuture.supplyAsync(() -> Timings.secondsOf(() -> {
            JsonClient.Answer answer = keys.tryCreate();
            if (answer.status() != 503) {
                throw new IllegalStateException("A write without Kafka was answered with " + answer.status());
            }
        }));
        double during = InterleavedRounds.run(
                        wrk,
                        new InterleavedRounds.Length(
                                0, scale.length().rounds(), scale.length().turnSeconds()),
                        checks)
                .perCpuSecond(checks.get(0));
        card.figure("Checks with Kafka down, to before", during / before, "times", Target.atLeast(0.9));
        card.figure("A write with Kafka down gets 503 in", refusal.join(), "s", Target.atMost(10));
    }

    private static List<NodeProcess> start(Workspace lab, Brokers brokers, String role, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> NodeProcess.of(lab, role + "-" + number, role, brokers.bootstrapServers())
                        .start())
                .toList();
    }
}

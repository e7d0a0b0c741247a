package dev.keyward.bench.credits;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.Brokers;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.schemas.errors.CheckCode;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Two regions spend one balance at a steady rate until both refuse. */
final class Overspend {
    static final Duration DISTANCE = Duration.ofMillis(80);

    private static final String SPACE = "/v1/spaces/default";
    private static final int CHECKS_PER_SECOND = 100;
    private static final int BALANCE = 300;

    /** What the guarantee on rate limits allows for sharing, and the way there and back. */
    private static final Duration SHARING_DELAY = DISTANCE.multipliedBy(2).plusMillis(250);

    private Overspend() {}

    static void run(Workspace lab, Brokers brokers, Scorecard card, int rounds) {
        NodeProcess home = NodeProcess.of(
                        lab, "home", "registry,api,verifier", brokers.bootstrapServers(), "--confirm-timeout=20s")
                .start()
                .awaitReady();
        NodeProcess distant = NodeProcess.of(
                        lab, "distant", "verifier", brokers.link("distant").bootstrapServers(), "--region=distant")
                .start()
                .awaitReady();
        // The first balance starts the sharing.
        var unusedWarmUp = round(home, distant, "warm-up");
        long worst = IntStream.range(0, rounds)
                .mapToLong(round -> round(home, distant, "owner-" + round))
                .max()
                .orElseThrow();
        card.figure(
                "Overspend with a region 80 ms away, at " + CHECKS_PER_SECOND + " checks a second in each, worst of "
                        + rounds,
                (double) worst,
                "credits",
                Target.atMost(CHECKS_PER_SECOND * SHARING_DELAY.toMillis() / 1000.0));
    }

    private static long round(NodeProcess home, NodeProcess distant, String owner) {
        String secret = home.admin()
                .send("POST", SPACE + "/keys", Map.of("owner", owner, "name", "Metered"))
                .require()
                .path("key")
                .asText();
        String credits = SPACE + "/owners/" + owner + "/credits";
        var unused = home.admin().send("POST", credits, Map.of("add", BALANCE)).require();
        CompletableFuture<Long> far = CompletableFuture.supplyAsync(() -> spendAll(distant, secret));
        long overspent = spendAll(home, secret) + far.join() - BALANCE;
        Await.until(
                "the balance to show the overspend",
                Duration.ofMinutes(1),
                () -> home.admin().get(credits).require().path("balance").asLong() == -overspent);
        return overspent;
    }

    private static long spendAll(NodeProcess verifier, String secret) {
        long startNanos = System.nanoTime();
        long admitted = 0;
        for (int sent = 0; sent < 60 * CHECKS_PER_SECOND; sent++) {
            Await.sleep(
                    Duration.ofSeconds(sent).dividedBy(CHECKS_PER_SECOND).minusNanos(System.nanoTime() - startNanos));
            JsonNode answer = verifier.check()
                    .send("POST", SPACE + "/verify", Map.of("key", secret))
                    .json();
            if (answer.path("code").asText().equals(CheckCode.NO_CREDITS.name())) {
                return admitted;
            }
            admitted += answer.path("valid").asBoolean() ? 1 : 0;
        }
        throw new IllegalStateException(verifier.name() + " never ran out of credits.");
    }
}

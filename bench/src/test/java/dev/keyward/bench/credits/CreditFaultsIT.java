package dev.keyward.bench.credits;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.Brokers;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NetworkLink;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The guarantee of credits, on three verifiers that are paused, cut off and killed under load. */
@EnabledOnOs(OS.LINUX)
@Tag("long")
class CreditFaultsIT {
    private static final String SPACE = "/v1/spaces/default";
    private static final long PLENTY = 10_000_000;
    private static final int CHECKS = 100_000;
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final long TWO_SECONDS = Duration.ofSeconds(2).toNanos();

    private record Admission(int verifier, long sentNanos, long answeredNanos) {}

    private final List<NodeProcess> verifiers = new ArrayList<>();
    private final Set<Integer> doomed = ConcurrentHashMap.newKeySet();
    private NodeProcess api;
    private volatile boolean loading = true;

    @Test
    void grantsLessChargesAreTheBalanceAndTheOverspendIsBounded() throws Exception {
        try (Workspace lab = Workspace.open("credit-faults", Workspace.FRUGAL_JVM)) {
            Brokers brokers = Brokers.start(lab, 1, Map.of("far", Duration.ZERO));
            api = NodeProcess.of(lab, "api", "registry,api", brokers.bootstrapServers(), "--confirm-timeout=30s")
                    .start()
                    .awaitReady();
            for (String way : List.of(
                    brokers.bootstrapServers(),
                    brokers.bootstrapServers(),
                    brokers.link("far").bootstrapServers())) {
                verifiers.add(NodeProcess.of(lab, "verifier-" + verifiers.size(), "verifier", way)
                        .start()
                        .awaitReady());
            }
            // No verifier is asked about the first in the moments before it is killed, so its sum is exact.
            Account spared = new Account("spared", PLENTY);
            Account exposed = new Account("exposed", PLENTY);
            ExecutorService clients = Executors.newCachedThreadPool();
            lab.own(clients::shutdownNow);
            List<Future<?>> load = IntStream.range(0, 3)
                    .<Future<?>>mapToObj(verifier -> clients.submit(() -> load(verifier, spared, exposed)))
                    .toList();

            awaitChecks(spared, 5_000);
            runOut(clients);
            verifiers.get(0).process().pause();
            Await.sleep(Duration.ofSeconds(4));
            verifiers.get(0).process().resume();
            cutOff(brokers.link("far"));
            spared.add(1_000);
            long excused = kill(0, exposed, false) + kill(1, exposed, true);
            api.process().kill();
            api.start().awaitReady();
            runOut(clients);
            awaitChecks(spared, CHECKS - exposed.admitted.size());
            loading = false;
            for (Future<?> client : load) {
                client.get();
            }

            assertThat(spared.unanswered).hasValue(0);
            Await.until(
                    "grants less charges",
                    PATIENCE,
                    () -> spared.balances().equals(Set.of(spared.granted - spared.admitted.size())));
            Await.until(
                    "one balance everywhere", PATIENCE, () -> exposed.balances().size() == 1);
            long charged = exposed.granted - exposed.balances().iterator().next();
            System.out.printf(
                    "%d checks charged exactly. Beside the kills: %d admitted, %d charged, %d excused.%n",
                    spared.admitted.size(), exposed.admitted.size(), charged, excused);
            assertThat(charged)
                    .isBetween(exposed.admitted.size() - excused, exposed.admitted.size() + exposed.unanswered.get());
        }
    }

    private void load(int verifier, Account spared, Account exposed) {
        while (loading) {
            if (!doomed.contains(verifier)) {
                spared.check(verifier);
            }
            if (exposed.check(verifier) != 200) {
                Await.sleep(Duration.ofMillis(50));
            }
        }
    }

    /** All three spend a small balance. What is admitted beyond it was asked for within the sharing delay. */
    private void runOut(ExecutorService clients) throws Exception {
        Account scarce = new Account("scarce-" + System.nanoTime(), 1_500);
        for (Future<?> client : IntStream.range(0, 3)
                .mapToObj(verifier ->
                        clients.submit(() -> Await.until("402", PATIENCE, () -> scarce.spendAll(verifier) == 402)))
                .toList()) {
            client.get();
        }
        List<Admission> inOrder = scarce.admitted.stream()
                .sorted(Comparator.comparingLong(Admission::answeredNanos))
                .toList();
        long usedUpNanos = inOrder.get((int) scarce.granted - 1).answeredNanos();
        System.out.println("Overspent " + (inOrder.size() - scarce.granted) + " of " + scarce.granted + ".");
        assertThat(inOrder).allMatch(check -> check.sentNanos() - usedUpNanos < TWO_SECONDS);
        Await.until("the debt", PATIENCE, () -> scarce.balances().equals(Set.of(scarce.granted - inOrder.size())));
    }

    /** The api node's verifier has a share too. */
    private void cutOff(NetworkLink link) {
        Account shared = new Account("shared", 1_200);
        link.cut();
        Await.sleep(Duration.ofSeconds(3));
        assertThat(shared.spendAll(2)).isEqualTo(503);
        assertThat(shared.admitted).hasSize(300);
        Await.until("402", PATIENCE, () -> shared.spendAll(1) == 402);
        link.heal();
        Await.until("the share to be charged", PATIENCE, () -> shared.balances().equals(Set.of(-300L)));
    }

    /** Returns how many checks it admitted in its last 2 s. */
    private long kill(int verifier, Account exposed, boolean withItsDisk) {
        doomed.add(verifier);
        Await.sleep(Duration.ofSeconds(4));
        NodeProcess node = verifiers.get(verifier);
        long killedNanos = System.nanoTime();
        if (withItsDisk) {
            node.wipe();
            // Nothing on its new disk says which run it replaces, so writes would wait for that one.
            Await.until(
                    "it to fall silent",
                    PATIENCE,
                    () -> api.admin()
                            .send("DELETE", "/v1/verifiers/" + node.name(), null)
                            .isSuccess());
        } else {
            node.process().kill();
        }
        long excused = exposed.admitted.stream()
                .filter(check -> check.verifier() == verifier && killedNanos - check.answeredNanos() < TWO_SECONDS)
                .count();
        node.start().awaitReady();
        doomed.remove(verifier);
        return excused;
    }

    private static void awaitChecks(Account account, int count) {
        Await.until(count + " checks", PATIENCE, () -> account.admitted.size() >= count);
    }

    private final class Account {
        final Queue<Admission> admitted = new LinkedBlockingQueue<>();
        final AtomicLong unanswered = new AtomicLong();
        private final String credits;
        private final String secret;
        long granted;

        Account(String owner, long balance) {
            this.credits = SPACE + "/owners/" + owner + "/credits";
            this.secret = confirmed(SPACE + "/keys", Map.of("owner", owner, "name", "Metered"))
                    .path("key")
                    .asText();
            add(balance);
        }

        void add(long amount) {
            confirmed(credits, Map.of("add", amount));
            granted += amount;
        }

        int check(int verifier) {
            long sentNanos = System.nanoTime();
            int status = verifiers
                    .get(verifier)
                    .check()
                    .withHeader("X-API-Key", secret)
                    .send("POST", SPACE + "/auth", null)
                    .status();
            if (status == 200) {
                admitted.add(new Admission(verifier, sentNanos, System.nanoTime()));
            } else if (status == 0) {
                unanswered.incrementAndGet();
            }
            return status;
        }

        /** Gives the status of the first refusal. */
        int spendAll(int verifier) {
            int status = 200;
            for (long left = granted + 1; left > 0 && status == 200; left--) {
                status = check(verifier);
            }
            return status;
        }

        /** As the api node and each verifier have it. */
        Set<Long> balances() {
            Set<Long> seen = new HashSet<>(
                    Set.of(api.admin().get(credits).json().path("balance").asLong(Long.MIN_VALUE)));
            verifiers.forEach(node -> seen.add(node.check()
                    .send("POST", SPACE + "/spend", Map.of("key", secret, "cost", 0))
                    .json()
                    .at("/credits/remaining")
                    .asLong(Long.MAX_VALUE)));
            return seen;
        }

        private JsonNode confirmed(String path, Map<String, Object> body) {
            JsonClient once =
                    api.admin().withHeader("Idempotency-Key", UUID.randomUUID().toString());
            Await.until(
                    "a confirmed write",
                    PATIENCE,
                    () -> once.send("POST", path, body)
                            .json()
                            .at("/propagation/confirmed")
                            .asBoolean());
            return once.send("POST", path, body).require();
        }
    }
}

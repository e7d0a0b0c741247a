package dev.keyward.bench.webhooks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.Brokers;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.AdminClient;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Deliveries while the api nodes that make them are killed and added. */
@Tag("long")
class WebhookFaultsIT {
    private static final String ALLOW = "--webhook-allow=127.0.0.1";
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final int KEYS = 600;

    @Test
    void noEventIsLostOrOutOfOrder() throws IOException {
        try (Workspace lab = Workspace.open("webhook-faults", Workspace.FRUGAL_JVM)) {
            String kafka = Brokers.start(lab, 1, Map.of()).bootstrapServers();
            NodeProcess registry =
                    NodeProcess.of(lab, "registry", "registry", kafka).start();
            NodeProcess sender =
                    NodeProcess.of(lab, "api-0", "api", kafka, ALLOW).start().awaitReady();
            registry.awaitReady();
            AdminClient keys = new AdminClient(sender).configure();
            CountingReceiver receiver = lab.own(new CountingReceiver());
            CountingReceiver dead = lab.own(new CountingReceiver());
            // The receiver takes only so many, so that each node dies with a backlog. It also fails now and then.
            AtomicInteger room = new AtomicInteger(KEYS / 3);
            AtomicInteger requests = new AtomicInteger();
            receiver.answerWith(() -> {
                Await.until("room", PATIENCE, () -> receiver.count() < room.get());
                return requests.incrementAndGet() % 90 == 0 ? 500 : 204;
            });
            dead.answerWith(() -> 307);
            CountingReceiver hanging = lab.own(new CountingReceiver());
            AtomicBoolean hangs = new AtomicBoolean(true);
            hanging.answerWith(() -> {
                Await.until("the end of the hang", PATIENCE, () -> !hangs.get());
                return 204;
            });
            CountingReceiver endless = lab.own(new CountingReceiver());
            endless.answerWithoutEnd();
            // It is gone once the first node has died, so a successor has to switch it off.
            CountingReceiver gone = lab.own(new CountingReceiver());
            gone.answerWith(() -> room.get() > KEYS / 3 ? 410 : 503);
            for (CountingReceiver each : List.of(receiver, dead, hanging, endless)) {
                each.subscribe(sender);
            }
            String goneWebhook = gone.subscribe(sender);
            keys.importAll(lab, KEYS);

            for (int next = 1; next <= 2; next++) {
                NodeProcess successor = NodeProcess.of(lab, "api-" + next, "api", kafka, ALLOW)
                        .start()
                        .awaitReady();
                Await.until("a share of the events", PATIENCE, () -> receiver.count() >= room.get());
                sender.process().kill();
                sender = successor;
                room.addAndGet(next == 1 ? KEYS / 3 : KEYS);
            }

            awaitEveryEventInOrder(receiver);
            awaitEveryEventInOrder(endless);
            assertThat(List.of(dead, hanging, gone)).allMatch(each -> each.count() == 0);

            NodeProcess last = sender;
            Await.until(
                    "the 410 to switch its webhook off",
                    PATIENCE,
                    () -> last.admin()
                            .get(goneWebhook)
                            .require()
                            .path("disabledReason")
                            .asText()
                            .contains("410"));
            hangs.set(false);
            gone.answerWith(() -> 204);
            last.admin().send("PATCH", goneWebhook, Map.of("enabled", true)).require();
            awaitEveryEventInOrder(gone);
            awaitEveryEventInOrder(hanging);
        }
    }

    private static void awaitEveryEventInOrder(CountingReceiver receiver) {
        Await.until("every event", PATIENCE, () -> receiver.count() == KEYS);
        receiver.requireOrder();
    }
}

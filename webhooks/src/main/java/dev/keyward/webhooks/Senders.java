package dev.keyward.webhooks;

import dev.keyward.schemas.webhooks.Webhook;
import dev.keyward.webhooks.http.ReceiverClient;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/** A {@link Sender} for each webhook, with the connections and threads that they share. */
final class Senders implements AutoCloseable {
    private final Sender.Shared shared;
    private volatile Map<String, Map<String, Sender>> bySpace = Map.of();

    Senders(Sender.Shared shared) {
        this.shared = shared;
    }

    ProgressLog log() {
        return shared.log();
    }

    ReceiverClient client() {
        return shared.client();
    }

    /** Follows the list of webhooks, and wakes those that are due. One thread calls it. */
    void tend(List<Webhook> webhooks) {
        // With none, the installation may be at a format level that has no beats.
        if (!webhooks.isEmpty()) {
            log().beat();
        }
        Map<String, Sender> gone = new HashMap<>();
        bySpace.values().forEach(gone::putAll);
        Map<String, Map<String, Sender>> next = new HashMap<>();
        for (Webhook webhook : webhooks) {
            Sender known = gone.remove(webhook.id());
            next.computeIfAbsent(webhook.space(), space -> new HashMap<>())
                    .put(webhook.id(), known != null ? known : new Sender(shared, webhook));
        }
        bySpace = next;
        gone.keySet().forEach(log()::forget);
        Instant now = Instant.now();
        next.values().forEach(senders -> senders.values().forEach(sender -> sender.wakeIfDue(now)));
    }

    void wake(String space) {
        try {
            bySpace.getOrDefault(space, Map.of()).values().forEach(Sender::wake);
        } catch (RejectedExecutionException closing) {
            // The next holder finds these events.
        }
    }

    /** Gives requests a moment to end, so that the next holder need not repeat them. */
    @Override
    public void close() {
        shared.threads().shutdown();
        awaitThreads();
        client().close();
        shared.threads().shutdownNow();
        awaitThreads();
        bySpace.values().forEach(senders -> senders.values().forEach(Sender::release));
        log().close();
    }

    private void awaitThreads() {
        try {
            var unused = shared.threads().awaitTermination(2, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

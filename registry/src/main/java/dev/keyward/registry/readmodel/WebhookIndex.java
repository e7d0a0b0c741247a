package dev.keyward.registry.readmodel;

import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.webhooks.Webhook;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Keeps the webhooks in memory, and tells when a space that has some gets events. One thread at a time changes it. */
final class WebhookIndex {
    private final Map<String, List<Webhook>> bySpace = new ConcurrentHashMap<>();
    private final Map<String, List<Webhook>> inBatch = new HashMap<>();
    private volatile Consumer<String> listener = space -> {};

    void load(String space, Ledger ledger) {
        keep(space, ledger.webhooks(space));
    }

    /** Takes an event that the ledger already holds. */
    void apply(Event event, Ledger ledger) {
        String space = event.chain().space();
        List<Webhook> known = bySpace.get(space);
        if (event.change() instanceof Change.OfWebhook) {
            inBatch.put(space, ledger.webhooks(space));
        } else if (known != null) {
            inBatch.putIfAbsent(space, known);
        }
    }

    void applied() {
        inBatch.forEach(this::keep);
        inBatch.keySet().forEach(listener);
        inBatch.clear();
    }

    List<Webhook> of(String space) {
        return bySpace.getOrDefault(space, List.of());
    }

    List<Webhook> all() {
        return bySpace.values().stream().flatMap(List::stream).toList();
    }

    void listen(Consumer<String> told) {
        listener = told;
    }

    private void keep(String space, List<Webhook> webhooks) {
        if (webhooks.isEmpty()) {
            bySpace.remove(space);
        } else {
            bySpace.put(space, webhooks);
        }
    }
}

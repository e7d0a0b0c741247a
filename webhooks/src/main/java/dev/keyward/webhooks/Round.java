package dev.keyward.webhooks;

import dev.keyward.registry.readmodel.Outbox;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.webhooks.http.Message;
import dev.keyward.webhooks.http.ReceiverClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Sends some of a webhook's events: several owners' side by side, and each owner's one after another. */
final class Round {
    private static final int MAX_CONNECTIONS = 8;
    private static final int MAX_BYTES = 1024 * 1024;

    /** After this no request begins, so that progress and changes to the webhook are noticed. */
    private static final long LENGTH_NANOS = Duration.ofSeconds(1).toNanos();

    /** One request, and what came of it. */
    record Sent(Outbox.Entry entry, ReceiverClient.Outcome outcome) {}

    private record Waiting(Outbox.Entry entry, Message message) {}

    private final Function<Message, ReceiverClient.Outcome> post;
    private final BooleanSupplier isWanted;
    private final Queue<Sent> sent = new ConcurrentLinkedQueue<>();
    private volatile boolean failed;

    Round(Function<Message, ReceiverClient.Outcome> post, BooleanSupplier isWanted) {
        this.post = post;
        this.isWanted = isWanted;
    }

    /** Gives the requests in the order in which they ended. The first failure ends the round. */
    List<Sent> send(List<Outbox.Entry> entries, Function<Outbox.Entry, byte[]> stored, Executor threads) {
        Map<Integer, List<Waiting>> lines = new HashMap<>();
        int bytes = 0;
        for (int i = 0; i < entries.size() && bytes < MAX_BYTES; i++) {
            Message message = Message.of(EventCodec.withoutDigests(stored.apply(entries.get(i))));
            lines.computeIfAbsent(
                            Math.floorMod(message.source().hashCode(), MAX_CONNECTIONS), line -> new ArrayList<>())
                    .add(new Waiting(entries.get(i), message));
            bytes += message.body().length;
        }
        long endNanos = System.nanoTime() + LENGTH_NANOS;
        Executor executor = lines.size() == 1 ? Runnable::run : threads;
        CompletableFuture.allOf(lines.values().stream()
                        .map(line -> CompletableFuture.runAsync(() -> sendInOrder(line, endNanos), executor))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
        return List.copyOf(sent);
    }

    private void sendInOrder(List<Waiting> line, long endNanos) {
        for (Waiting next : line) {
            if (failed || System.nanoTime() - endNanos > 0 || !isWanted.getAsBoolean()) {
                return;
            }
            ReceiverClient.Outcome outcome = post.apply(next.message());
            if (!outcome.attempt().delivered()) {
                failed = true;
            }
            sent.add(new Sent(next.entry(), outcome));
        }
    }
}

package dev.keyward.kafka.cluster;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets concurrent callers share one round trip, while each still gets an answer to a question asked after its call.
 * A caller that arrives during a round trip waits for the next one.
 */
public final class SharedRoundTrip<T> {
    private final Supplier<CompletableFuture<T>> question;
    private boolean underWay;
    private @Nullable CompletableFuture<T> next;

    public SharedRoundTrip(Supplier<CompletableFuture<T>> question) {
        this.question = question;
    }

    public CompletableFuture<T> ask() {
        CompletableFuture<T> answer;
        synchronized (this) {
            if (underWay) {
                if (next == null) {
                    next = new CompletableFuture<>();
                }
                return next;
            }
            underWay = true;
            answer = new CompletableFuture<>();
        }
        send(answer);
        return answer;
    }

    private void send(CompletableFuture<T> answer) {
        var unused = CompletableFuture.completedFuture(question)
                .thenCompose(Supplier::get)
                .whenComplete((value, failure) -> {
                    CompletableFuture<T> waiting;
                    synchronized (this) {
                        waiting = next;
                        next = null;
                        underWay = waiting != null;
                    }
                    if (waiting != null) {
                        send(waiting);
                    }
                    if (failure == null) {
                        answer.complete(value);
                    } else {
                        answer.completeExceptionally(failure);
                    }
                });
    }
}

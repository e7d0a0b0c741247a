package dev.keyward.cli.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.client.ApiClient;
import dev.keyward.cli.client.ApiFailure;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.client.Pause;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.schemas.codec.Json;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows server-sent events. After a break it goes on from the last one, so that none is missed or shown twice. */
final class EventStream {
    /** Longer than the server leaves between its signs of life. */
    private static final Duration SILENCE = Duration.ofSeconds(45);

    private static final Duration PAUSE = Duration.ofSeconds(1);

    private final ClientOptions client;
    private final ApiClient api;
    private final ApiRequest call;
    private long left;

    EventStream(ClientOptions client, ApiRequest call) {
        this.client = client;
        this.api = client.admin();
        this.call = call.header("Accept", "text/event-stream");
    }

    /** Returns after {@code limit} events, or when nobody reads them any more. */
    void follow(long limit, Consumer<JsonNode> print) {
        left = limit;
        boolean everOpened = false;
        boolean warned = false;
        while (isWanted()) {
            try (Lines lines = new Lines()) {
                api.open(call, lines);
                everOpened = true;
                warned = false;
                read(lines, print);
            } catch (ApiFailure failure) {
                if (!everOpened || !failure.isPassing()) {
                    throw failure;
                } else if (!warned) {
                    client.terminal().warn("Trying again until it works: " + failure.getMessage());
                    warned = true;
                }
            }
            if (isWanted()) {
                Pause.sleep(PAUSE);
            }
        }
    }

    private void read(Lines lines, Consumer<JsonNode> print) {
        StringBuilder data = new StringBuilder();
        String id = null;
        for (String line = lines.next(); line != null; line = isWanted() ? lines.next() : null) {
            if (line.startsWith("data:")) {
                data.append(line.substring("data:".length())).append('\n');
            } else if (line.startsWith("id:")) {
                id = line.substring("id:".length()).strip();
            } else if (line.isEmpty()) {
                // Only the empty line shows that an event is whole.
                if (!data.isEmpty()) {
                    print.accept(
                            ApiResponse.read(() -> Json.read(data.toString().getBytes(UTF_8), JsonNode.class)));
                    data.setLength(0);
                    left--;
                }
                call.header("Last-Event-ID", id);
            }
        }
    }

    private boolean isWanted() {
        return left > 0 && !client.terminal().out().checkError();
    }

    /** Takes one line at a time from the connection, so that a slow reader holds the server back. */
    private static final class Lines implements Flow.Subscriber<String>, AutoCloseable {
        private final BlockingQueue<Optional<String>> arrived = new LinkedBlockingQueue<>();
        private volatile Flow.@Nullable Subscription subscription;

        /** The next line, or null if the stream has ended, broken or fallen silent. */
        @Nullable
        String next() {
            try {
                Optional<String> line = arrived.poll(SILENCE.toSeconds(), TimeUnit.SECONDS);
                if (line == null || line.isEmpty()) {
                    return null;
                }
                requireNonNull(subscription).request(1);
                return line.get();
            } catch (InterruptedException e) {
                throw Pause.interrupted(e);
            }
        }

        @Override
        public void onSubscribe(Flow.Subscription opened) {
            subscription = opened;
            opened.request(1);
        }

        @Override
        public void onNext(String line) {
            arrived.add(Optional.of(line));
        }

        @Override
        public void onError(Throwable broken) {
            onComplete();
        }

        @Override
        public void onComplete() {
            arrived.add(Optional.empty());
        }

        @Override
        public void close() {
            Flow.Subscription opened = subscription;
            if (opened != null) {
                opened.cancel();
            }
        }
    }
}

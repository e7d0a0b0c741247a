package dev.keyward.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpResponse.BodySubscriber;
import java.net.http.HttpResponse.BodySubscribers;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The HTTP client of all commands, for one port of one server. Threads may share it.  */
public final class ApiClient {

    private static final int ATTEMPTS = 3;
    private static final Duration PAUSE = Duration.ofMillis(500);

    private final HttpTransport transport;
    private final Terminal terminal;

    private final AtomicBoolean warnedOfStaleness = new AtomicBoolean();

    public ApiClient(URI base, String flag, @Nullable Credential credential, @Nullable Path caCert, Terminal terminal) {
        this.transport = new HttpTransport(base, flag, credential, caCert);
        this.terminal = terminal;
    }

    /**
     * Sends a call. One that is {@link ApiRequest#repeatable()} is sent again while its outcome is unknown.
     *
     * @throws ApiFailure unless the answer is a success
     */
    public ApiResponse send(ApiRequest call) {
        try {
            return sendOnce(call);
        } catch (ApiFailure failure) {
            if (call.isRepeatable() && failure.code().equals(ApiFailure.OUTCOME_UNKNOWN)) {
                return settle(call, failure);
            }
            throw failure;
        }
    }

    /** Opens a stream, whose lines go to the subscriber. */
    public void open(ApiRequest call, Flow.Subscriber<String> lines) {
        HttpResponse<Flow.Publisher<List<ByteBuffer>>> response = transport.exchange(call, BodyHandlers.ofPublisher());
        if (response.statusCode() == 200) {
            response.body().subscribe(BodySubscribers.fromLineSubscriber(lines));
            return;
        }
        BodySubscriber<byte[]> body = BodySubscribers.ofByteArray();
        response.body().subscribe(body);
        byte[] bytes = body.getBody()
                .toCompletableFuture()
                .orTimeout(10, TimeUnit.SECONDS)
                .exceptionally(broken -> new byte[0])
                .join();
        throw transport.refusal(response.statusCode(), parse(bytes));
    }

    private ApiResponse settle(ApiRequest call, ApiFailure first) {
        ApiFailure last = first;
        for (int attempt = 2; attempt <= ATTEMPTS; attempt++) {
            terminal.warn("The outcome is not known yet. Asking again (attempt " + attempt + " of " + ATTEMPTS + ").");
            Pause.sleep(PAUSE);
            try {
                return sendOnce(call);
            } catch (ApiFailure failure) {
                if (failure.status() / 100 == 4) {
                    throw failure;
                }
                last = failure;
            }
        }
        // A later "nothing was done" speaks for that attempt only: the first may still have gone through.
        String key = call.idempotencyKey();
        throw new ApiFailure(
                ApiFailure.OUTCOME_UNKNOWN,
                last.status(),
                0,
                "The write may or may not have been made. It is safe to run the command again"
                        + (key == null ? "" : " with --idempotency-key " + key)
                        + ". The last attempt ended with: " + last.getMessage());
    }

    private ApiResponse sendOnce(ApiRequest call) {
        HttpResponse<byte[]> response = transport.exchange(call, BodyHandlers.ofByteArray());
        JsonNode body = parse(response.body());
        if (response.statusCode() / 100 != 2 || !body.isObject()) {
            throw transport.refusal(response.statusCode(), body);
        }
        if (response.headers().firstValue("Keyward-Stale").isPresent() && !warnedOfStaleness.getAndSet(true)) {
            terminal.warn("Warning: the server cannot reach Kafka, so this answer may lack recent changes.");
        }
        return new ApiResponse(body, response.headers().firstValue("ETag").orElse(null));
    }

    private static JsonNode parse(byte[] body) {
        try {
            return Json.read(body, JsonNode.class);
        } catch (UnreadableRecordException e) {
            return Json.mapper().missingNode();
        }
    }
}

package dev.keyward.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.CommandFailure;
import dev.keyward.app.Terminal;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpResponse.BodySubscriber;
import java.net.http.HttpResponse.BodySubscribers;
import java.net.http.HttpTimeoutException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/** The HTTP client of all commands, for one port of one server. Threads may share it. It follows no redirect. */
public final class ApiClient {
    /** The shapes that these commands were written for. */
    private static final String VERSION = "2026-12-21";

    private static final int ATTEMPTS = 3;
    private static final Duration PAUSE = Duration.ofMillis(500);

    private final URI base;
    private final String flag;
    private final @Nullable Credential credential;
    private final Terminal terminal;
    private final HttpClient http;
    private final AtomicBoolean warnedOfStaleness = new AtomicBoolean();

    /** A successful answer. */
    public record Answer(JsonNode body, @Nullable String etag) {}

    /** A header that every call carries, and the variable or file that its value came from. */
    record Credential(String header, String value, String source) {
        @Override
        public String toString() {
            return source;
        }
    }

    ApiClient(URI base, String flag, @Nullable Credential credential, @Nullable Path caCert, Terminal terminal) {
        this.base = base;
        this.flag = flag;
        this.credential = credential;
        this.terminal = terminal;
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(Duration.ofSeconds(10));
        this.http = (caCert == null ? builder : builder.sslContext(Trust.only(caCert))).build();
    }

    /**
     * Sends a call. One that is {@link Call#repeatable()} is sent again while its outcome is unknown.
     *
     * @throws ApiFailure unless the answer is a success
     */
    public Answer send(Call call) {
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
    void open(Call call, Flow.Subscriber<String> lines) {
        HttpResponse<Flow.Publisher<List<ByteBuffer>>> response = exchange(call, BodyHandlers.ofPublisher());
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
        throw refusal(response.statusCode(), parse(bytes));
    }

    public static void pause(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    static CommandFailure interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new CommandFailure("Interrupted.", cause);
    }

    private Answer settle(Call call, ApiFailure first) {
        ApiFailure last = first;
        for (int attempt = 2; attempt <= ATTEMPTS; attempt++) {
            terminal.warn("The outcome is not known yet. Asking again (attempt " + attempt + " of " + ATTEMPTS + ").");
            pause(PAUSE);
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

    private Answer sendOnce(Call call) {
        HttpResponse<byte[]> response = exchange(call, BodyHandlers.ofByteArray());
        JsonNode body = parse(response.body());
        if (response.statusCode() / 100 != 2 || !body.isObject()) {
            throw refusal(response.statusCode(), body);
        }
        if (response.headers().firstValue("Keyward-Stale").isPresent() && !warnedOfStaleness.getAndSet(true)) {
            terminal.warn("Warning: the server cannot reach Kafka, so this answer may lack recent changes.");
        }
        return new Answer(body, response.headers().firstValue("ETag").orElse(null));
    }

    private <T> HttpResponse<T> exchange(Call call, BodyHandler<T> handler) {
        HttpRequest.Builder builder = call.toRequest(base).header("Keyward-Version", VERSION);
        if (credential != null) {
            builder.header(credential.header(), credential.value());
        }
        HttpRequest request = builder.build();
        CompletableFuture<HttpResponse<T>> pending = http.sendAsync(request, handler);
        try {
            // The request's own timeout ends with the headers, and would let a stalled body hang.
            return pending.get(request.timeout().orElseThrow().multipliedBy(2).toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw unanswered(Objects.requireNonNullElse(e.getCause(), e));
        } catch (TimeoutException e) {
            pending.cancel(true);
            throw unanswered(e);
        } catch (InterruptedException e) {
            pending.cancel(true);
            throw interrupted(e);
        }
    }

    private ApiFailure unanswered(Throwable cause) {
        if (cause instanceof ConnectException || cause instanceof HttpConnectTimeoutException) {
            return new ApiFailure(
                    ApiFailure.UNREACHABLE,
                    0,
                    0,
                    "Cannot connect to " + base + ". Start 'keyward serve', or check " + flag + ".");
        }
        String reason =
                Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
        if (reason.contains("PKIX")) {
            return new ApiFailure(
                    ApiFailure.UNREACHABLE,
                    0,
                    0,
                    "The certificate of " + base
                            + " has expired or is not trusted. If a private CA signed it, give that CA's file to --ca-cert.");
        }
        if (cause instanceof SSLHandshakeException || (cause instanceof SSLException && reason.contains("plaintext"))) {
            return new ApiFailure(
                    ApiFailure.UNREACHABLE,
                    0,
                    0,
                    "Cannot set up HTTPS with " + base + " (" + reason + "). Check " + flag + ".");
        }
        boolean slow = cause instanceof HttpTimeoutException || cause instanceof TimeoutException;
        return new ApiFailure(
                ApiFailure.OUTCOME_UNKNOWN,
                0,
                0,
                slow
                        ? base + " did not answer in time."
                        : base + " closed the connection without an answer. If it speaks HTTPS, " + flag
                                + " must start with https://.");
    }

    private ApiFailure refusal(int status, JsonNode body) {
        JsonNode error = body.path("error");
        if (error.path("code").isTextual() && error.path("message").isTextual()) {
            String code = error.path("code").asText();
            String source = status == 401 && credential != null
                    ? " This command sent the one in " + credential.source() + "."
                    : "";
            return new ApiFailure(
                    code,
                    status,
                    error.path("line").asInt(),
                    error.path("message").asText() + source + " (" + code + ")");
        }
        // A proxy that gives up on the server cannot tell whether the server went on.
        return new ApiFailure(
                status >= 500 ? ApiFailure.OUTCOME_UNKNOWN : ApiFailure.UNREACHABLE,
                status,
                0,
                base + " answered with status " + status + ", and not as Keyward does. Check " + flag + ".");
    }

    private static JsonNode parse(byte[] body) {
        try {
            return Json.read(body, JsonNode.class);
        } catch (UnreadableRecordException e) {
            return Json.mapper().missingNode();
        }
    }
}

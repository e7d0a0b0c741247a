package dev.keyward.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.answers.ErrorEnvelope;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpTimeoutException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** Exchanges requests with one port of one server, and explains why no answer came. It follows no redirect. */
final class HttpTransport {
    /** The shapes that these commands were written for. */
    private static final String VERSION = "2026-12-21";

    private final URI base;
    private final String flag;
    private final @Nullable Credential credential;
    private final HttpClient http;

    /** {@code flag} is the one that gave {@code base}, for messages. */
    HttpTransport(URI base, String flag, @Nullable Credential credential, @Nullable Path caCert) {
        this.base = base;
        this.flag = flag;
        this.credential = credential;
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(Duration.ofSeconds(10));
        if (caCert != null) {
            builder.sslContext(CaCertificates.trustOnly(caCert));
        } else if ("http".equalsIgnoreCase(base.getScheme())) {
            // Otherwise the client would load the system's certificates , which it will never use.
            builder.sslContext(CaCertificates.trustNone()).sslParameters(new SSLParameters());
        }
        this.http = builder.build();
    }

    <T> HttpResponse<T> exchange(ApiRequest call, BodyHandler<T> handler) {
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
            throw Pause.interrupted(e);
        }
    }

    /** What an answer that is no success stands for. */
    ApiFailure refusal(int status, JsonNode body) {
        ErrorEnvelope.Detail error;
        try {
            error = Json.read(body, ErrorEnvelope.class).error();
        } catch (UnreadableRecordException notAnEnvelope) {
            // A proxy that gives up on the server cannot tell whether the server went on.
            return new ApiFailure(
                    status >= 500 ? ApiFailure.OUTCOME_UNKNOWN : ApiFailure.UNREACHABLE,
                    status,
                    0,
                    base + " answered with status " + status + ", and not as Keyward does. Check " + flag + ".");
        }
        String source =
                status == 401 && credential != null ? " This command sent the one in " + credential.source() + "." : "";
        return new ApiFailure(
                error.code(),
                status,
                Objects.requireNonNullElse(error.line(), 0),
                error.message() + source + " (" + error.code() + ")");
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
}

package dev.keyward.webhooks.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.webhooks.DeliveryAttempt;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.net.ssl.SSLException;
import org.apache.hc.client5.http.classic.methods.HttpPost;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.utils.DateUtils;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;

/** Posts signed messages. Whatever a receiver does, a request takes bounded time and memory, and goes nowhere else. */
public final class ReceiverClient implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    /** The status decides, so the body is not worth a long wait. */
    private static final Duration BODY_TIMEOUT = Duration.ofSeconds(1);

    private static final int MAX_BODY_BYTES = 16 * 1024;
    private static final int MAX_SHOWN_CHARACTERS = 200;
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{C}\\p{Z}]+");

    /** An attempt, and how long the receiver asked to be left alone after it. */
    public record Outcome(DeliveryAttempt attempt, Duration retryAfter) {}

    private record Reply(
            @Nullable Integer status,
            @Nullable String error,
            @Nullable String text,
            Duration retryAfter) {}

    private final Duration timeout;
    private final CloseableHttpClient secure;
    private final CloseableHttpClient plain;
    private final ScheduledThreadPoolExecutor deadlines = new ScheduledThreadPoolExecutor(1, task -> {
        Thread thread = new Thread(task, "keyward-webhook-deadlines");
        thread.setDaemon(true);
        return thread;
    });

    public ReceiverClient(AddressGuard guard) {
        this(guard, InetAddress::getAllByName, TIMEOUT);
    }

    ReceiverClient(AddressGuard guard, GuardedResolver.Names names, Duration timeout) {
        this.timeout = timeout;
        this.secure = client(new GuardedResolver(guard, true, names));
        this.plain = client(new GuardedResolver(guard, false, names));
        deadlines.setRemoveOnCancelPolicy(true);
    }

    /** Signs with each of the secrets. */
    public Outcome post(String url, Message message, List<SigningSecret> secrets) {
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        long beganNanos = System.nanoTime();
        HttpPost request = new HttpPost(url);
        request.setHeader("webhook-id", message.id());
        request.setHeader("webhook-timestamp", Long.toString(now.getEpochSecond()));
        request.setHeader(
                "webhook-signature",
                secrets.stream()
                        .map(secret -> secret.sign(message.id(), now.getEpochSecond(), message.body()))
                        .collect(Collectors.joining(" ")));
        request.setEntity(new ByteArrayEntity(message.body(), ContentType.create("application/json")));
        Reply reply = exchange(url.startsWith("https:") ? secure : plain, request);
        long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - beganNanos);
        return new Outcome(
                new DeliveryAttempt(
                        message.id(),
                        message.type(),
                        now,
                        millis,
                        reply.error() == null,
                        reply.status(),
                        reply.error(),
                        reply.text()),
                reply.retryAfter());
    }

    /** Ends the requests that are under way. */
    @Override
    public void close() {
        deadlines.shutdownNow();
        secure.close(CloseMode.IMMEDIATE);
        plain.close(CloseMode.IMMEDIATE);
    }

    private Reply exchange(CloseableHttpClient client, HttpPost request) {
        Future<?> deadline = cancelAfter(timeout, request);
        try {
            return read(client.executeOpen(null, request, null), request);
        } catch (IOException | RuntimeException e) {
            return new Reply(null, request.isCancelled() ? tooSlow() : explain(e), null, Duration.ZERO);
        } finally {
            deadline.cancel(false);
        }
    }

    private Reply read(ClassicHttpResponse response, HttpPost request) {
        int status = response.getCode();
        String error = switch (status / 100) {
            case 2 -> null;
            case 3 -> "The receiver answered " + status + ". Redirects are not followed.";
            default -> "The receiver answered " + status + ".";
        };
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Future<?> deadline = cancelAfter(BODY_TIMEOUT, request);
        try (response) {
            HttpEntity entity = response.getEntity();
            if (entity != null && !copyWhole(entity.getContent(), body)) {
                // Closing would read the rest, which may have no end.
                request.cancel();
            }
        } catch (IOException cutShort) {
            request.cancel();
        } finally {
            deadline.cancel(false);
        }
        return new Reply(
                status,
                error,
                body.size() == 0 ? null : asLine(body.toString(UTF_8)),
                retryAfter(response.getFirstHeader("Retry-After")));
    }

    private Future<?> cancelAfter(Duration time, HttpPost request) {
        try {
            return deadlines.schedule(request::cancel, time.toMillis(), TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException closed) {
            return CompletableFuture.completedFuture(request.cancel());
        }
    }

    private String explain(Exception failure) {
        if (failure instanceof GuardedResolver.Refused) {
            return String.valueOf(failure.getMessage());
        } else if (failure instanceof UnknownHostException) {
            return "The host's name was not found.";
        } else if (failure instanceof InterruptedIOException) {
            return tooSlow();
        } else if (failure instanceof ConnectException) {
            return "The receiver took no connection.";
        }
        String what = failure instanceof SSLException ? "TLS failed: " : "The request failed: ";
        return what
                + asLine(requireNonNullElse(
                        failure.getMessage(), failure.getClass().getSimpleName()));
    }

    private String tooSlow() {
        return "No answer came within " + timeout.toSeconds() + " seconds.";
    }

    private static boolean copyWhole(InputStream in, ByteArrayOutputStream out) throws IOException {
        byte[] buffer = new byte[1024];
        while (out.size() < MAX_BODY_BYTES) {
            int count = in.read(buffer);
            if (count < 0) {
                return true;
            }
            out.write(buffer, 0, count);
        }
        return false;
    }

    private static String asLine(String text) {
        return INVISIBLE
                .matcher(text)
                .replaceAll(" ")
                .strip()
                .codePoints()
                .limit(MAX_SHOWN_CHARACTERS)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    private static Duration retryAfter(@Nullable Header header) {
        String value = header == null ? "0" : header.getValue();
        if (value.matches("\\d{1,9}")) {
            return Duration.ofSeconds(Long.parseLong(value));
        }
        Instant until = DateUtils.parseStandardDate(value);
        return until == null ? Duration.ZERO : Duration.between(Instant.now(), until);
    }

    /** Its callers bound the connections. A bound here would let one receiver's hang delay another on that host. */
    private CloseableHttpClient client(GuardedResolver resolver) {
        return HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDnsResolver(resolver)
                        .setMaxConnTotal(Integer.MAX_VALUE)
                        .setMaxConnPerRoute(Integer.MAX_VALUE)
                        .setConnectionFactory(ManagedHttpClientConnectionFactory.builder()
                                .http1Config(Http1Config.custom()
                                        .setMaxLineLength(16 * 1024)
                                        .setMaxHeaderCount(100)
                                        .build())
                                .build())
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(Timeout.ofSeconds(5))
                                .setSocketTimeout(Timeout.of(timeout))
                                .setValidateAfterInactivity(TimeValue.ofMilliseconds(500))
                                .setTimeToLive(TimeValue.ofMinutes(1))
                                .build())
                        .build())
                .evictIdleConnections(TimeValue.ofSeconds(30))
                .setUserAgent("Keyward")
                .disableRedirectHandling()
                .disableAutomaticRetries()
                .disableContentCompression()
                .disableCookieManagement()
                .disableAuthCaching()
                .disableConnectionState()
                .build();
    }
}

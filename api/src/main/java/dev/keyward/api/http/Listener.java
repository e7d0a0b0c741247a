package dev.keyward.api.http;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.server.ExchangeCompletionListener;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP port. Its handler runs on an I/O thread, and what it throws is answered as {@link AnswerWriter#fail} does.
 *
 * <p>Nothing in the URL is decoded: Undertow would hand over {@code a%2Fb} and {@code a%252Fb} as the same text.
 * Handlers split {@code getRequestURI()} and {@code getQueryString()}, and decode each part once.
 */
public final class Listener implements AutoCloseable {
    private static final int MAX_HEADER_BYTES = 32 * 1024;

    /** Undertow refuses without a word, so its own bounds lie beyond those that are explained to the caller. */
    private static final int MAX_PARSED_HEADER_BYTES = 4 * MAX_HEADER_BYTES;

    /** Undertow keeps 150 bytes for each, also of a stranger's request that never ends. No URL of 16 KiB has more. */
    private static final int MAX_PARSED_PARAMETERS = 8_192;

    /** The same, at 200 bytes each. */
    private static final int MAX_PARSED_HEADERS = 1_024;

    private static final long MAX_DRAINED_BODY_BYTES = 64L << 20;

    /** Longer than a write waits for its reply and, by default, for the fleet. */
    private static final Duration GRACE = Duration.ofSeconds(12);

    private final HttpHandler handler;
    private final Timeouts timeouts;
    private final Undertow server;
    private final LongAdder started = new LongAdder();
    private final LongAdder finished = new LongAdder();
    private final ExchangeCompletionListener countFinished = (exchange, next) -> {
        finished.increment();
        next.proceed();
    };
    private final AtomicBoolean closing = new AtomicBoolean();
    private int port;

    private Listener(InetAddress address, int port, @Nullable SSLContext tls, HttpHandler handler, Timeouts timeouts) {
        this.handler = handler;
        this.timeouts = timeouts;
        Undertow.Builder builder = Undertow.builder()
                .setServerOption(UndertowOptions.DECODE_URL, false)
                .setServerOption(UndertowOptions.ALLOW_UNESCAPED_CHARACTERS_IN_URL, true)
                .setServerOption(UndertowOptions.ALWAYS_SET_KEEP_ALIVE, false)
                .setServerOption(UndertowOptions.MAX_HEADER_SIZE, MAX_PARSED_HEADER_BYTES)
                .setServerOption(UndertowOptions.MAX_PARAMETERS, MAX_PARSED_PARAMETERS)
                .setServerOption(UndertowOptions.MAX_HEADERS, MAX_PARSED_HEADERS)
                .setServerOption(UndertowOptions.MAX_ENTITY_SIZE, MAX_DRAINED_BODY_BYTES)
                .setServerOption(UndertowOptions.REQUEST_PARSE_TIMEOUT, (int)
                        timeouts.headers().toMillis())
                .setServerOption(UndertowOptions.NO_REQUEST_TIMEOUT, (int)
                        timeouts.idle().toMillis())
                .setServerOption(
                        UndertowOptions.IDLE_TIMEOUT, (int) timeouts.idle().toMillis())
                .setServerOption(UndertowOptions.SHUTDOWN_TIMEOUT, 1_000)
                .setIoThreads(Runtime.getRuntime().availableProcessors())
                .setHandler(this::handle);
        String host = address.getHostAddress();
        this.server =
                (tls == null ? builder.addHttpListener(port, host) : builder.addHttpsListener(port, host, tls)).build();
    }

    /**
     * Starts listening; with {@code tls}, for HTTPS only. Port 0 takes a free one.
     *
     * @throws UncheckedIOException with a one-line message, if the address or the port cannot be had
     */
    public static Listener open(String bind, int port, @Nullable SSLContext tls, HttpHandler handler) {
        return open(bind, port, tls, handler, Timeouts.STANDARD);
    }

    /** The same for a port whose connections may be silent for longer than usual. */
    public static Listener open(String bind, int port, @Nullable SSLContext tls, HttpHandler handler, Duration idle) {
        Timeouts usual = Timeouts.STANDARD;
        return open(bind, port, tls, handler, new Timeouts(usual.headers(), usual.body(), usual.answer(), idle));
    }

    static Listener open(String bind, int port, @Nullable SSLContext tls, HttpHandler handler, Timeouts timeouts) {
        if (port < 0 || port > 65_535) {
            throw cannotListen(bind, port, new IOException("a port is from 0 to 65535"));
        }
        Listener listener;
        try {
            listener = new Listener(InetAddress.getByName(bind), port, tls, handler, timeouts);
        } catch (UnknownHostException e) {
            throw cannotListen(bind, port, new IOException("no such address", e));
        }
        try {
            listener.server.start();
        } catch (RuntimeException e) {
            throw e.getCause() instanceof IOException cause ? cannotListen(bind, port, cause) : e;
        }
        listener.port =
                ((InetSocketAddress) listener.server.getListenerInfo().get(0).getAddress()).getPort();
        return listener;
    }

    public int port() {
        return port;
    }

    /** Answers new requests with 503, lets those in flight finish for up to 12 seconds, and closes the port. */
    @Override
    public void close() {
        if (closing.getAndSet(true)) {
            return;
        }
        long deadline = System.nanoTime() + GRACE.toNanos();
        // Finished is read first, so the two can agree only if nothing was in flight in between.
        while (finished.sum() < started.sum()
                && deadline - System.nanoTime() > 0
                && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        server.stop();
    }

    private void handle(HttpServerExchange exchange) {
        started.increment();
        exchange.addExchangeCompleteListener(countFinished);
        try {
            if (closing.get()) {
                exchange.setPersistent(false);
                throw new RefusedException(ErrorCode.UNAVAILABLE, "This node is stopping. Retry, or ask another.");
            }
            if (headerBytes(exchange) > MAX_HEADER_BYTES) {
                throw new RefusedException(
                        ErrorCode.TOO_LARGE, "The URL and headers may take at most 32 KiB. Send less.");
            }
            if (exchange.isHostIncludedInRequestURI()) {
                String uri = exchange.getRequestURI();
                int path = uri.indexOf('/', uri.indexOf("//") + 2);
                exchange.setRequestURI(path < 0 ? "/" : uri.substring(path), false);
            }
            handler.handleRequest(exchange);
        } catch (Exception e) {
            AnswerWriter.fail(exchange, e);
        }
        if (!exchange.isComplete() && !SlowCallerWatch.isExempt(exchange)) {
            SlowCallerWatch.start(exchange, timeouts);
        }
    }

    private static int headerBytes(HttpServerExchange exchange) {
        int bytes =
                exchange.getRequestURI().length() + exchange.getQueryString().length();
        HeaderMap headers = exchange.getRequestHeaders();
        for (long at = headers.fastIterateNonEmpty(); at != -1; at = headers.fiNextNonEmpty(at)) {
            HeaderValues values = headers.fiCurrent(at);
            for (int i = 0; i < values.size(); i++) {
                bytes += values.getHeaderName().length() + values.get(i).length() + ": \r\n".length();
            }
        }
        return bytes;
    }

    private static UncheckedIOException cannotListen(String bind, int port, IOException cause) {
        String why = String.valueOf(cause.getMessage());
        String advice = why.contains("in use")
                ? "the port is already in use. Stop what holds it, or choose another port."
                : why + ". Choose an address of this machine, and a port that this user may open.";
        return new UncheckedIOException("Cannot listen on " + bind + ":" + port + ": " + advice, cause);
    }
}

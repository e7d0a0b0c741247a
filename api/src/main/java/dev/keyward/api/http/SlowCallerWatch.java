package dev.keyward.api.http;

import io.undertow.server.ExchangeCompletionListener;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.AttachmentKey;
import io.undertow.util.Headers;
import io.undertow.util.WorkerUtils;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.xnio.IoUtils;
import org.xnio.XnioExecutor;

/**
 * Hangs up on a caller who is too slow to send a body or to read an answer. Undertow's idle timeout starts again with
 * every byte, so a trickle would hold a connection, its buffers and its place in a lane for ever.
 */
public final class SlowCallerWatch implements ExchangeCompletionListener {
    private static final AttachmentKey<Boolean> EXEMPT = AttachmentKey.create(Boolean.class);

    private final HttpServerExchange exchange;
    private final Timeouts timeouts;
    private boolean wasAnswering;
    private volatile boolean ended;
    private volatile XnioExecutor.@Nullable Key nextLook;

    private SlowCallerWatch(HttpServerExchange exchange, Timeouts timeouts) {
        this.exchange = exchange;
        this.timeouts = timeouts;
    }

    /** For a handler that streams bodies of any size, and so limits the exchange's time itself. */
    public static void exempt(HttpServerExchange exchange) {
        exchange.putAttachment(EXEMPT, true);
    }

    /** Ends the exemption. Call it on the I/O thread, before the answer is sent. */
    public static void resume(HttpServerExchange exchange) {
        if (exchange.removeAttachment(EXEMPT) != null && !exchange.isComplete()) {
            start(exchange, Timeouts.STANDARD);
        }
    }

    static boolean isExempt(HttpServerExchange exchange) {
        return exchange.getAttachment(EXEMPT) != null;
    }

    /** Call it on the I/O thread, for an exchange that is not complete and that no worker has yet. */
    static void start(HttpServerExchange exchange, Timeouts timeouts) {
        SlowCallerWatch watch = new SlowCallerWatch(exchange, timeouts);
        try {
            exchange.addExchangeCompleteListener(watch);
        } catch (IllegalStateException over) {
            // An answer that closes its connection ends the exchange, though the request was never read to its end.
            return;
        }
        watch.lookAfter(
                exchange.isRequestComplete()
                        ? timeouts.answer()
                        : timeouts.forBodyOf(exchange.getRequestContentLength()));
    }

    @Override
    public void exchangeEvent(HttpServerExchange complete, NextListener next) {
        ended = true;
        XnioExecutor.Key look = nextLook;
        if (look != null) {
            look.remove();
        }
        next.proceed();
    }

    private void look() {
        if (ended || isExempt(exchange) || !exchange.getConnection().isOpen()) {
            return;
        }
        if (!exchange.isRequestComplete() || wasAnswering) {
            IoUtils.safeClose(exchange.getConnection());
            return;
        }
        wasAnswering = exchange.isResponseStarted() && !isStream();
        lookAfter(timeouts.answer());
    }

    private boolean isStream() {
        String type = exchange.getResponseHeaders().getFirst(Headers.CONTENT_TYPE);
        return type != null && type.startsWith("text/event-stream");
    }

    private void lookAfter(Duration time) {
        nextLook = WorkerUtils.executeAfter(exchange.getIoThread(), this::look, time.toMillis(), TimeUnit.MILLISECONDS);
    }
}

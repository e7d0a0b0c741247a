package dev.keyward.api.http;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import io.undertow.io.IoCallback;
import io.undertow.io.Receiver;
import io.undertow.io.Sender;
import io.undertow.server.Connectors;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.protocol.http.HttpContinue;
import java.io.IOException;
import java.util.function.Consumer;
import org.xnio.IoUtils;

/** Takes request bodies off the connection. */
public final class BodyReader {
    private BodyReader() {}

    /**
     * Reads the whole body without blocking, and passes it on, perhaps later and on an I/O thread. A body over the
     * limit is answered with 413, and an exception from {@code then} as {@link AnswerWriter#fail} does.
     */
    public static void read(HttpServerExchange exchange, int maxBytes, Consumer<byte[]> then) {
        if (exchange.getRequestContentLength() <= maxBytes && !HttpContinue.requiresContinueResponse(exchange)) {
            // The way of nearly every check, which makes no callback for the other cases.
            receive(exchange, maxBytes, then);
        } else {
            whenAskedFor(exchange, maxBytes, same -> receive(same, maxBytes, then));
        }
    }

    /**
     * As {@link #read}, for a stranger's body that may be large. Its buffer grows as bytes come, so announcing one costs
     * the node nothing. {@code onLarge} runs once more than {@code smallBytes} are in, and may refuse by throwing.
     */
    public static void readGrowing(
            HttpServerExchange exchange, int smallBytes, int maxBytes, Runnable onLarge, Consumer<byte[]> then) {
        whenAskedFor(exchange, maxBytes, same -> new GrowingBody(smallBytes, maxBytes, onLarge, then).receive(same));
    }

    private static void whenAskedFor(HttpServerExchange exchange, int maxBytes, Consumer<HttpServerExchange> receive) {
        if (exchange.getRequestContentLength() > maxBytes) {
            refuseAsTooLarge(exchange, maxBytes);
        } else if (HttpContinue.requiresContinueResponse(exchange)) {
            HttpContinue.sendContinueResponse(exchange, new IoCallback() {
                @Override
                public void onComplete(HttpServerExchange continued, Sender sender) {
                    if (continued.isInIoThread() && continued.isDispatched()) {
                        Connectors.executeRootHandler(receive::accept, continued);
                    } else {
                        receive.accept(continued);
                    }
                }

                @Override
                public void onException(HttpServerExchange broken, Sender sender, IOException cause) {
                    IoUtils.safeClose(broken.getConnection());
                }
            });
        } else {
            receive.accept(exchange);
        }
    }

    private static void receive(HttpServerExchange exchange, int maxBytes, Consumer<byte[]> then) {
        Receiver receiver = exchange.getRequestReceiver();
        receiver.setMaxBufferSize(maxBytes);
        receiver.receiveFullBytes(
                (received, body) -> {
                    try {
                        then.accept(body);
                    } catch (RuntimeException e) {
                        AnswerWriter.fail(received, e);
                    }
                },
                (failed, cause) -> {
                    if (cause instanceof Receiver.RequestToLargeException) {
                        refuseAsTooLarge(failed, maxBytes);
                    } else {
                        IoUtils.safeClose(failed.getConnection());
                    }
                });
    }

    private static void refuseAsTooLarge(HttpServerExchange exchange, int maxBytes) {
        AnswerWriter.refuse(exchange, tooLarge(maxBytes));
    }

    static Refusal tooLarge(int maxBytes) {
        String limit = maxBytes % (1 << 20) == 0
                ? (maxBytes >> 20) + " MiB"
                : maxBytes % 1024 == 0 ? (maxBytes >> 10) + " KiB" : maxBytes + " bytes";
        return Refusal.of(ErrorCode.TOO_LARGE, "The body may take at most " + limit + " here. Send less.");
    }
}

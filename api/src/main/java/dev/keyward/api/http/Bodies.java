package dev.keyward.api.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import io.undertow.io.IoCallback;
import io.undertow.io.Receiver;
import io.undertow.io.Sender;
import io.undertow.server.Connectors;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.protocol.http.HttpContinue;
import java.io.IOException;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.xnio.IoUtils;

/** Takes request bodies off the connection, and has {@link Document} parse them. */
public final class Bodies {
    private Bodies() {}

    /**
     * Reads the whole body without blocking, and passes it on, perhaps later and on an I/O thread. A body over the
     * limit is answered with 413, and an exception from {@code then} as {@link Answers#fail} does.
     */
    public static void read(HttpServerExchange exchange, int maxBytes, Consumer<byte[]> then) {
        if (exchange.getRequestContentLength() > maxBytes) {
            refuseAsTooLarge(exchange, maxBytes);
        } else if (HttpContinue.requiresContinueResponse(exchange)) {
            HttpContinue.sendContinueResponse(exchange, new IoCallback() {
                @Override
                public void onComplete(HttpServerExchange continued, Sender sender) {
                    if (continued.isInIoThread() && continued.isDispatched()) {
                        Connectors.executeRootHandler(same -> receive(same, maxBytes, then), continued);
                    } else {
                        receive(continued, maxBytes, then);
                    }
                }

                @Override
                public void onException(HttpServerExchange broken, Sender sender, IOException cause) {
                    IoUtils.safeClose(broken.getConnection());
                }
            });
        } else {
            receive(exchange, maxBytes, then);
        }
    }

    /** Parses JSON, unless the type says YAML: {@code curl -d} sends a form type. An empty body is an empty object. */
    public static JsonNode parse(byte[] body, @Nullable String contentType) {
        return Document.of(body, contentType).tree();
    }

    /** The line of a field such as {@code gateway.routes[2].scopes[0]} or, if it is absent, of its nearest parent. */
    public static OptionalInt lineOf(byte[] body, @Nullable String contentType, String fieldPath) {
        return Document.of(body, contentType).lineOf(fieldPath);
    }

    private static void receive(HttpServerExchange exchange, int maxBytes, Consumer<byte[]> then) {
        Receiver receiver = exchange.getRequestReceiver();
        receiver.setMaxBufferSize(maxBytes);
        receiver.receiveFullBytes(
                (received, body) -> {
                    try {
                        then.accept(body);
                    } catch (RuntimeException e) {
                        Answers.fail(received, e);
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
        String limit = maxBytes % (1 << 20) == 0
                ? (maxBytes >> 20) + " MiB"
                : maxBytes % 1024 == 0 ? (maxBytes >> 10) + " KiB" : maxBytes + " bytes";
        Answers.refuse(
                exchange, Refusal.of(ErrorCode.TOO_LARGE, "The body may take at most " + limit + " here. Send less."));
    }
}

package dev.keyward.api.http;

import io.undertow.io.Receiver;
import io.undertow.server.HttpServerExchange;
import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import org.xnio.IoUtils;

/** Collects a body piece by piece. Undertow's own reader makes its buffer as large as the body is announced to be. */
final class GrowingBody implements Receiver.PartialBytesCallback {
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private final int smallBytes;
    private final int maxBytes;
    private final Runnable onLarge;
    private final Consumer<byte[]> then;

    GrowingBody(int smallBytes, int maxBytes, Runnable onLarge, Consumer<byte[]> then) {
        this.smallBytes = smallBytes;
        this.maxBytes = maxBytes;
        this.onLarge = onLarge;
        this.then = then;
    }

    void receive(HttpServerExchange exchange) {
        exchange.getRequestReceiver()
                .receivePartialBytes(this, (failed, cause) -> IoUtils.safeClose(failed.getConnection()));
    }

    @Override
    public void handle(HttpServerExchange exchange, byte[] piece, boolean last) {
        try {
            int bytes = body.size() + piece.length;
            if (bytes > maxBytes) {
                throw BodyReader.tooLarge(maxBytes).exception();
            }
            if (body.size() <= smallBytes && bytes > smallBytes) {
                onLarge.run();
            }
            body.writeBytes(piece);
            if (last) {
                then.accept(body.toByteArray());
            }
        } catch (RuntimeException e) {
            if (!last) {
                exchange.getRequestReceiver().pause();
            }
            AnswerWriter.fail(exchange, e);
        }
    }
}

package dev.keyward.proxy.forward;

import static java.util.Objects.requireNonNull;

import dev.keyward.proxy.headers.ApiRequests;
import dev.keyward.proxy.upstream.Upstream;
import dev.keyward.proxy.upstream.Upstreams;
import io.undertow.client.ClientCallback;
import io.undertow.client.ClientConnection;
import io.undertow.client.ClientExchange;
import io.undertow.client.ClientRequest;
import io.undertow.server.ServerConnection;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.xnio.StreamConnection;

/**
 * Gets a request's head to the API, and the answer's head back. It moves on to the next address while the API cannot
 * have seen the request. It repeats only a read without a body, whose idle connection the API had just closed.
 */
final class ApiCall {
    private static final long CONNECT_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long IDLE_FOR_READS_NANOS = TimeUnit.SECONDS.toNanos(60);

    /** Less than any common server keeps an idle connection, so that none is closed under a write. */
    private static final long IDLE_FOR_WRITES_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** How the call goes. */
    interface Listener {
        /** The API is ready for the body. */
        void connected(ClientExchange call);

        void answered(ClientExchange call);

        void failed(Failure failure);
    }

    private final ServerConnection client;
    private final ClientRequest request;
    private final @Nullable String host;
    private final boolean repeatable;
    private final boolean hasBody;
    private final Iterator<Upstream> others;
    private final Listener listener;
    private Upstream upstream;
    private @Nullable ClientConnection connection;
    private long connectingSinceNanos;

    /** Tells the callbacks of the current try from those of one that was given up. */
    private int tries;

    ApiCall(Admission admission, Upstreams upstreams, Listener listener) {
        this.client = admission.exchange().getConnection();
        this.request = admission.request();
        this.host = request.getRequestHeaders().getFirst(Headers.HOST);
        this.hasBody = ApiRequests.bodyLength(admission.exchange()) != 0;
        HttpString method = request.getMethod();
        this.repeatable = !hasBody
                && (method.equals(Methods.GET) || method.equals(Methods.HEAD) || method.equals(Methods.OPTIONS));
        this.others = upstreams.inTurn().iterator();
        this.upstream = others.next();
        this.listener = listener;
    }

    void start() {
        ClientConnection idle =
                upstream.reuse(client.getIoThread(), repeatable ? IDLE_FOR_READS_NANOS : IDLE_FOR_WRITES_NANOS);
        if (idle == null) {
            connect();
        } else {
            send(idle, true);
        }
    }

    boolean isConnected() {
        return connection != null;
    }

    /** Call it while there is no connection yet. */
    void limitConnecting(long nowNanos, Duration timeout) {
        if (nowNanos - connectingSinceNanos > Math.min(CONNECT_NANOS, timeout.toNanos())) {
            tryNext("it accepts no connection in time");
        }
    }

    /** Keeps the connection for another request. */
    void release() {
        tries++;
        if (connection != null) {
            upstream.keep(connection);
            connection = null;
        }
    }

    /** Closes the connection, and returns whether the API may have seen the request. */
    boolean cut() {
        tries++;
        ClientConnection open = connection;
        connection = null;
        return open != null && Upstream.cut(open);
    }

    /** Gives up the connection, after the API has switched protocols. */
    StreamConnection upgrade() throws IOException {
        StreamConnection socket = requireNonNull(connection).performUpgrade();
        tries++;
        connection = null;
        return socket;
    }

    private void connect() {
        int current = ++tries;
        connectingSinceNanos = System.nanoTime();
        upstream.connect(
                client.getIoThread(),
                client.getByteBufferPool(),
                opened -> {
                    if (current == tries) {
                        send(opened, false);
                    } else {
                        Upstream.cut(opened);
                    }
                },
                cause -> {
                    if (current == tries) {
                        tryNext(cause.toString());
                    }
                });
    }

    private void tryNext(String why) {
        tries++;
        upstream.noteUnreachable(why);
        if (others.hasNext()) {
            upstream = others.next();
            start();
        } else {
            listener.failed(Failure.UNREACHED);
        }
    }

    private void send(ClientConnection open, boolean reused) {
        int current = ++tries;
        connection = open;
        request.getRequestHeaders().put(Headers.HOST, upstream.host(host));
        open.sendRequest(request, new ClientCallback<>() {
            private boolean sending;
            private boolean answered;

            /** Called when the request can be written, and again with the answer's head. */
            @Override
            public void completed(ClientExchange call) {
                if (current != tries) {
                    return;
                }
                if (sending) {
                    answered = true;
                    upstream.noteAnswer();
                    listener.answered(call);
                } else {
                    sending = true;
                    call.setResponseListener(this);
                    listener.connected(call);
                }
            }

            /** Later, since Undertow is still using the connection, and may be closing it. */
            @Override
            public void failed(IOException cause) {
                client.getIoThread().execute(() -> {
                    if (current == tries && !answered) {
                        broke(reused, cause);
                    }
                });
            }
        });
    }

    private void broke(boolean reused, IOException cause) {
        if (cut()) {
            if (reused && repeatable) {
                connect();
            } else {
                listener.failed(Failure.BROKEN);
            }
            return;
        }
        String why = "the TLS handshake failed. Java must trust its certificate, for that name. " + cause;
        if (hasBody) {
            upstream.noteUnreachable(why);
            listener.failed(Failure.UNREACHED);
        } else {
            tryNext(why);
        }
    }
}

package dev.keyward.proxy.upstream;

import io.undertow.UndertowOptions;
import io.undertow.client.ClientCallback;
import io.undertow.client.ClientConnection;
import io.undertow.client.UndertowClient;
import io.undertow.connector.ByteBufferPool;
import io.undertow.protocols.ssl.UndertowXnioSsl;
import java.io.IOException;
import java.net.URI;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.StreamConnection;
import org.xnio.Xnio;
import org.xnio.XnioIoThread;
import org.xnio.ssl.SslConnection;
import org.xnio.ssl.XnioSsl;

/** One address of the API, with the idle connections that each I/O thread has to it. */
public final class Upstream {
    private static final Logger LOG = LoggerFactory.getLogger(Upstream.class);
    private static final int MAX_IDLE_PER_THREAD = 512;
    private static final long AVOIDED_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final OptionMap OPTIONS = OptionMap.builder()
            .set(Options.TCP_NODELAY, true)
            .set(Options.KEEP_ALIVE, true)
            .set(UndertowOptions.ENDPOINT_IDENTIFICATION_ALGORITHM, "HTTPS")
            .getMap();

    private record Idle(ClientConnection connection, long sinceNanos) {}

    private final URI address;
    private final @Nullable XnioSsl tls;
    private final Map<XnioIoThread, ArrayDeque<Idle>> idle = new ConcurrentHashMap<>();
    private volatile boolean failing;
    private volatile long failedAtNanos;

    Upstream(URI address) {
        this.address = address;
        try {
            this.tls = address.getScheme().equals("https")
                    ? new UndertowXnioSsl(Xnio.getInstance(), OptionMap.EMPTY, SSLContext.getDefault())
                    : null;
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Java's trust store cannot be read", e);
        }
    }

    /** The {@code Host} that the API gets. Over TLS it must be the name in the certificate. */
    public String host(@Nullable String ofClient) {
        return tls != null || ofClient == null ? address.getRawAuthority() : ofClient;
    }

    /** The connection that was used last, unless it has been idle for longer than this. */
    public @Nullable ClientConnection reuse(XnioIoThread thread, long maxIdleNanos) {
        ArrayDeque<Idle> mine = idleOf(thread);
        for (Idle last = mine.pollLast(); last != null; last = mine.pollLast()) {
            if (last.connection().isOpen() && System.nanoTime() - last.sinceNanos() <= maxIdleNanos) {
                return last.connection();
            }
            cut(last.connection());
        }
        return null;
    }

    /** Takes back a connection whose request and answer are both complete. */
    public void keep(ClientConnection connection) {
        if (!connection.isOpen() || connection.isUpgraded()) {
            cut(connection);
            return;
        }
        ArrayDeque<Idle> mine = idleOf(connection.getIoThread());
        mine.addLast(new Idle(connection, System.nanoTime()));
        if (mine.size() > MAX_IDLE_PER_THREAD) {
            cut(mine.removeFirst().connection());
        }
    }

    /** Opens a connection, and tells of it on that thread. A worker begins it, since looking up a name blocks. */
    public void connect(
            XnioIoThread thread,
            ByteBufferPool buffers,
            Consumer<ClientConnection> opened,
            Consumer<Exception> failed) {
        ClientCallback<ClientConnection> callback = new ClientCallback<>() {
            @Override
            public void completed(ClientConnection connection) {
                thread.execute(() -> opened.accept(connection));
            }

            @Override
            public void failed(IOException e) {
                thread.execute(() -> failed.accept(e));
            }
        };
        thread.getWorker().execute(() -> {
            try {
                UndertowClient.getInstance().connect(callback, address, thread, tls, buffers, OPTIONS);
            } catch (RuntimeException e) {
                callback.failed(new IOException(e));
            }
        });
    }

    /** Other addresses are preferred for a while. */
    public void noteUnreachable(String why) {
        failedAtNanos = System.nanoTime();
        if (!failing) {
            failing = true;
            LOG.warn("Cannot reach the API at {}: {}", address, why);
        }
    }

    public void noteAnswer() {
        if (failing) {
            failing = false;
            LOG.info("The API at {} answers again.", address);
        }
    }

    /**
     * Closes a connection at once. Its own {@code close} would first end a chunked body, and the API would take half an
     * upload for a whole one.
     *
     * @return false if its TLS handshake never ended, so that it carried no request
     */
    public static boolean cut(ClientConnection connection) {
        try (StreamConnection socket = connection.performUpgrade()) {
            return !(socket instanceof SslConnection secured)
                    || !secured.getSslSession().getCipherSuite().equals("SSL_NULL_WITH_NULL_NULL");
        } catch (IOException closedAlready) {
            return true;
        }
    }

    boolean isAvoided() {
        return failing && System.nanoTime() - failedAtNanos < AVOIDED_NANOS;
    }

    private ArrayDeque<Idle> idleOf(XnioIoThread thread) {
        return idle.computeIfAbsent(thread, unused -> new ArrayDeque<>());
    }
}

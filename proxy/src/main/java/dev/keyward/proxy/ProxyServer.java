package dev.keyward.proxy;

import dev.keyward.api.EndUserRoutes;
import dev.keyward.api.http.Listener;
import dev.keyward.api.login.Logins;
import dev.keyward.proxy.forward.Forwarder;
import dev.keyward.proxy.forward.OpenRequests;
import dev.keyward.proxy.replays.Replays;
import dev.keyward.proxy.upstream.Upstreams;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.verifier.Verifier;
import io.undertow.server.HttpServerExchange;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The proxy's port. It has no probes or metrics, since those paths may be the API's own. */
public final class ProxyServer implements AutoCloseable {
    /**
     * What the proxy works with.
     *
     * @param endUsers null on a node without the api role
     */
    public record Parts(
            Verifier verifier,
            Logins logins,
            @Nullable EndUserRoutes endUsers,
            Replays replays,
            ProxyMetrics metrics) {}

    private final ProxySettings settings;
    private final OpenRequests open = new OpenRequests();
    private final Listener listener;
    private volatile @Nullable ProxyRoute route;

    /**
     * Starts listening, and answers 503 until it is opened.
     *
     * @throws UncheckedIOException with a one-line message, if the address or the port cannot be had
     */
    public ProxyServer(ProxySettings settings, String bind, int port, @Nullable SSLContext tls) {
        this.settings = settings;
        this.listener = Listener.open(
                bind,
                port,
                tls,
                this::handle,
                Forwarder.silence(settings.timeout()).plusSeconds(10));
    }

    public void open(Parts parts) {
        parts.metrics().watch(open);
        Forwarder forwarder =
                new Forwarder(new Upstreams(settings.upstreams()), settings.timeout(), open, parts.metrics()::failed);
        route = new ProxyRoute(settings.space(), parts, forwarder);
    }

    /** Call it now and then. It has the replays topic opened as soon as the space asks for it. */
    public void prepare(Parts parts) {
        try {
            if (parts.verifier().isReady()
                    && parts.verifier().space(settings.space()).file().gateway().idempotency() != null) {
                parts.replays().prepare();
            }
        } catch (RefusedException noSuchSpaceYet) {
            // Each request is told so.
        }
    }

    public int port() {
        return listener.port();
    }

    /** Refuses new requests, gives those under way up to 12 seconds and streams 5, and closes the port. */
    @Override
    public void close() {
        open.drain();
        listener.close();
    }

    private void handle(HttpServerExchange exchange) throws Exception {
        ProxyRoute opened = route;
        if (opened == null || open.isStopping()) {
            exchange.setPersistent(false);
            String state = opened == null ? "starting" : "stopping";
            throw Refusal.of(ErrorCode.UNAVAILABLE, "This node is " + state + ". Retry, or ask another.")
                    .retryAfter(1)
                    .exception();
        }
        opened.handleRequest(exchange);
    }
}

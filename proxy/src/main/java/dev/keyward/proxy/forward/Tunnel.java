package dev.keyward.proxy.forward;

import io.undertow.server.HttpServerExchange;
import java.util.concurrent.TimeUnit;
import org.xnio.IoUtils;
import org.xnio.StreamConnection;

/** A WebSocket after its handshake: bytes in both directions, for as long as its caller has access. */
final class Tunnel implements OpenRequests.Open, Pump.Listener {
    /** For the other side to finish, once one has. */
    private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final Forwarder forwarder;
    private final StreamConnection client;
    private final StreamConnection api;
    private final StreamWatch watch;
    private final Pump up;
    private final Pump down;
    private boolean halfClosed;

    private Tunnel(Forwarder forwarder, Admission admission, StreamConnection client, StreamConnection api) {
        this.forwarder = forwarder;
        this.client = client;
        this.api = api;
        this.watch = new StreamWatch(admission);
        this.up = new Pump(client.getSourceChannel(), -1, admission.exchange().getConnection(), this);
        this.down = new Pump(api.getSourceChannel(), -1, admission.exchange().getConnection(), this);
    }

    /** Sends the API's 101 on, and then joins the two connections. */
    static void open(Forwarder forwarder, Admission admission, StreamConnection api) {
        HttpServerExchange exchange = admission.exchange();
        exchange.getConnection().addCloseListener(closed -> IoUtils.safeClose(api));
        exchange.upgradeChannel("websocket", (client, upgraded) -> {
            Tunnel tunnel = new Tunnel(forwarder, admission, client, api);
            forwarder.open().add(client.getIoThread(), tunnel);
            tunnel.down.into(client.getSinkChannel());
            tunnel.up.into(api.getSinkChannel());
        });
        exchange.endExchange();
    }

    @Override
    public void look(long nowNanos) {
        long stillNanos = watch.stillForNanos(up.progress() + down.progress(), nowNanos);
        if (!client.isOpen()
                || stillNanos > (halfClosed ? LINGER_NANOS : forwarder.silence().toNanos())
                || watch.hasLostAccess(nowNanos)) {
            cancel();
        }
    }

    @Override
    public boolean isStream() {
        return true;
    }

    @Override
    public void cancel() {
        up.stop();
        down.stop();
        IoUtils.safeClose(client, api);
        forwarder.open().remove(client.getIoThread(), this);
    }

    @Override
    public void delivered() {
        if (halfClosed) {
            cancel();
        }
        halfClosed = true;
    }

    @Override
    public void sourceFailed() {
        cancel();
    }

    @Override
    public void sinkFailed() {
        cancel();
    }
}

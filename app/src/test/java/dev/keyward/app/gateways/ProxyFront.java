package dev.keyward.app.gateways;

import dev.keyward.api.http.Tls;
import dev.keyward.app.testing.TestNode;
import dev.keyward.proxy.ProxyServer;
import dev.keyward.proxy.ProxySettings;
import java.net.URI;
import java.util.List;
import javax.net.SocketFactory;

/** Keyward's own proxy, on the shared node, where a gateway would stand. With a certificate it speaks only HTTPS. */
final class ProxyFront implements Gateway.Front {
    private final ProxyServer server;
    private final SocketFactory sockets;

    ProxyFront(Gateway.Settings settings, int apiPort) {
        TestCertificate certificate = settings.certificate();
        sockets = certificate == null ? SocketFactory.getDefault() : certificate.trusting();
        server = new ProxyServer(
                new ProxySettings(
                        List.of(URI.create("http://127.0.0.1:" + apiPort)), settings.space(), TestNode.PATIENCE),
                "127.0.0.1",
                0,
                certificate == null ? null : Tls.fromPem(certificate.cert(), certificate.key()));
        server.open(TestNode.shared().proxyParts());
    }

    @Override
    public Response send(Request request) {
        return request.sendTo(server.port(), sockets);
    }

    @Override
    public void stop() {
        server.close();
    }
}

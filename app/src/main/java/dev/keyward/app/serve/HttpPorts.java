package dev.keyward.app.serve;

import dev.keyward.api.PortHandler;
import dev.keyward.api.http.Listener;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.proxy.ProxyServer;
import dev.keyward.proxy.ProxySettings;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Optional;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The admin, check and proxy ports of a node, as far as its roles need them. */
final class HttpPorts {
    private final ServeFlags flags;
    private volatile @Nullable Listener admin;
    private volatile @Nullable Listener check;
    private volatile @Nullable ProxyServer proxy;

    HttpPorts(ServeFlags flags) {
        this.flags = flags;
    }

    void open(@Nullable SSLContext tls, PortHandler adminHandler, PortHandler checkHandler) {
        if (flags.has(Role.API) || flags.has(Role.REGISTRY)) {
            admin = listen("--admin-port", () -> Listener.open(flags.bind, flags.adminPort, tls, adminHandler));
        }
        if (flags.has(Role.VERIFIER)) {
            check = listen("--check-port", () -> Listener.open(flags.bind, flags.checkPort, tls, checkHandler));
        }
        ProxySettings upstream = flags.proxy.settings();
        if (upstream != null) {
            proxy = listen("--proxy-port", () -> new ProxyServer(upstream, flags.bind, flags.proxy.port, tls));
        }
    }

    Optional<ProxyServer> proxy() {
        return Optional.ofNullable(proxy);
    }

    Optional<URI> proxyUrl() {
        return Optional.ofNullable(proxy).map(server -> url(server.port()));
    }

    Optional<URI> adminUrl() {
        return Optional.ofNullable(admin).map(listener -> url(listener.port()));
    }

    Optional<URI> checkUrl() {
        return Optional.ofNullable(check).map(listener -> url(listener.port()));
    }

    /** The proxy first: the API behind it may call the other two. */
    void close() {
        Optional.ofNullable(proxy).ifPresent(ProxyServer::close);
        Optional.ofNullable(admin).ifPresent(Listener::close);
        Optional.ofNullable(check).ifPresent(Listener::close);
    }

    private static <T> T listen(String flag, Supplier<T> port) {
        try {
            return port.get();
        } catch (UncheckedIOException e) {
            throw new CommandFailure(e.getMessage() + " The flags are --bind and " + flag + ".", e);
        }
    }

    private URI url(int port) {
        String host = switch (flags.bind) {
            case "0.0.0.0", "::" -> "127.0.0.1";
            default -> flags.bind.contains(":") ? "[" + flags.bind + "]" : flags.bind;
        };
        return URI.create((flags.tlsCert == null ? "http" : "https") + "://" + host + ":" + port);
    }
}

package dev.keyward.app.serve;

import dev.keyward.api.PortHandler;
import dev.keyward.api.http.Listener;
import dev.keyward.cli.terminal.CommandFailure;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The admin and check ports of a node, as far as its roles need them. */
final class HttpPorts {
    private final ServeFlags flags;
    private volatile @Nullable Listener admin;
    private volatile @Nullable Listener check;

    HttpPorts(ServeFlags flags) {
        this.flags = flags;
    }

    void open(@Nullable SSLContext tls, PortHandler adminHandler, PortHandler checkHandler) {
        if (flags.has(Role.API) || flags.has(Role.REGISTRY)) {
            admin = listen("--admin-port", flags.adminPort, tls, adminHandler);
        }
        if (flags.has(Role.VERIFIER)) {
            check = listen("--check-port", flags.checkPort, tls, checkHandler);
        }
    }

    Optional<URI> adminUrl() {
        return url(admin);
    }

    Optional<URI> checkUrl() {
        return url(check);
    }

    void close() {
        Optional.ofNullable(admin).ifPresent(Listener::close);
        Optional.ofNullable(check).ifPresent(Listener::close);
    }

    private Listener listen(String flag, int number, @Nullable SSLContext tls, PortHandler port) {
        try {
            return Listener.open(flags.bind, number, tls, port);
        } catch (UncheckedIOException e) {
            throw new CommandFailure(e.getMessage() + " The flags are --bind and " + flag + ".", e);
        }
    }

    private Optional<URI> url(@Nullable Listener listener) {
        String host = switch (flags.bind) {
            case "0.0.0.0", "::" -> "127.0.0.1";
            default -> flags.bind.contains(":") ? "[" + flags.bind + "]" : flags.bind;
        };
        return Optional.ofNullable(listener)
                .map(open -> URI.create((flags.tlsCert == null ? "http" : "https") + "://" + host + ":" + open.port()));
    }
}

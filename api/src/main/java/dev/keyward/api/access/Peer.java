package dev.keyward.api.access;

import dev.keyward.api.check.ForwardedRequest;
import dev.keyward.api.http.SetUpWarnings;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** The other end of a connection, and the headers that it sent. */
public record Peer(@Nullable IpAddress address, HeaderMap headers) {
    private static final SetUpWarnings WARNINGS = new SetUpWarnings();

    public static Peer of(HttpServerExchange exchange) {
        InetAddress source = exchange.getSourceAddress().getAddress();
        String literal = source == null ? "" : source.getHostAddress().split("%", 2)[0];
        return new Peer(IpAddress.parse(literal), exchange.getRequestHeaders());
    }

    /** The caller's address. Anyone can reach this port, so only a proxy that the space trusts may speak for another. */
    @Nullable
    IpAddress client(SpacePolicy space) {
        return address != null && space.trustedProxies().contains(address) && headers.contains(Headers.X_FORWARDED_FOR)
                ? ForwardedRequest.client(headers, space.trustedProxies())
                : address;
    }

    /**
     * Tells a check where the caller is. A proxy that the space does not trust cannot vouch for its client, and must not
     * stand in for them either, since allow-lists often cover it. So both addresses must be allowed.
     */
    public CheckRequest locate(CheckRequest request, SpacePolicy space) {
        if (address == null || space.trustedProxies().contains(address) || !headers.contains(Headers.X_FORWARDED_FOR)) {
            return request.from(() -> client(space));
        }
        return request.relayedBy(address).from(() -> {
            WARNINGS.warn(
                    space.file().id(),
                    "a key with allowedIps came to the admin port through a proxy that is not in gateway.trustedProxies,"
                            + " so the proxy's address must be allowed too. List your gateway there.");
            return ForwardedRequest.client(headers, space.trustedProxies());
        });
    }

    public Actor actor(Actor.Kind kind, String id, @Nullable SpacePolicy space) {
        IpAddress client = space == null ? address : client(space);
        return new Actor(kind, id, client == null ? null : client.toString());
    }
}

package dev.keyward.proxy;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.EndUserRoutes;
import dev.keyward.api.access.Peer;
import dev.keyward.api.check.ForwardedRequest;
import dev.keyward.api.check.GatewayCheck;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.Cors;
import dev.keyward.api.http.SlowCallerWatch;
import dev.keyward.proxy.forward.Admission;
import dev.keyward.proxy.forward.Forwarder;
import dev.keyward.proxy.forward.OpenRequests;
import dev.keyward.proxy.headers.ApiRequests;
import dev.keyward.proxy.headers.ClientClaims;
import dev.keyward.proxy.retries.Retries;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.client.ClientRequest;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import io.undertow.util.SameThreadExecutor;

/** The way of a request through the proxy's port, up to the point where it is forwarded. It runs on the I/O thread. */
final class ProxyRoute implements HttpHandler {
    private static final HttpString SPACE = new HttpString("Keyward-Space");

    private final String spaceId;
    private final ProxyServer.Parts parts;
    private final GatewayCheck check;
    private final Forwarder forwarder;
    private final Retries retries;

    ProxyRoute(String spaceId, ProxyServer.Parts parts, Forwarder forwarder) {
        this.spaceId = spaceId;
        this.parts = parts;
        this.check = new GatewayCheck(parts.verifier(), parts.logins());
        this.forwarder = forwarder;
        this.retries = new Retries(parts.replays(), forwarder, parts.metrics()::attempted);
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) throws Exception {
        ApiRequests.requireClear(exchange);
        SpacePolicy space = parts.verifier().space(spaceId);
        HeaderMap headers = exchange.getRequestHeaders();
        IpAddress peer = requireNonNull(Peer.of(exchange).address());
        ClientClaims.remove(headers, space.trustedProxies().contains(peer));
        EndUserRoutes own = parts.endUsers();
        if (own != null && own.serves(exchange.getRequestURI())) {
            // As behind the shipped gateways: this API's users only, refused in this space's words.
            headers.put(SPACE, spaceId);
            own.handleRequest(exchange);
            return;
        }
        ClientClaims.addForwarded(headers, peer.toString(), exchange.getRequestScheme());
        String path = ApiRequests.path(exchange, space);
        CheckRequest.Forwarded forwarded = ForwardedRequest.fromRequest(exchange, path);
        if (GatewayCheck.isPreflight(space.file(), forwarded, headers)) {
            answerPreflight(exchange, space.file());
        } else if (forwarder.open().count() >= OpenRequests.MAX_OPEN) {
            Cors.addHeaders(space.file(), headers, exchange.getResponseHeaders());
            throw Refusal.of(ErrorCode.UNAVAILABLE, "This proxy has too many requests under way. Retry shortly.")
                    .retryAfter(1)
                    .exception();
        } else {
            decide(exchange, space, path, forwarded, true);
        }
    }

    private void decide(
            HttpServerExchange exchange,
            SpacePolicy space,
            String path,
            CheckRequest.Forwarded forwarded,
            boolean mayWait) {
        Runnable retry =
                mayWait ? () -> decide(exchange, parts.verifier().space(spaceId), path, forwarded, false) : null;
        // A replay spends no credits, and only the claim shows whether this is one.
        boolean mayBeReplay = Retries.applyTo(exchange, space.file());
        GatewayCheck.Decision decision = check.decide(exchange, space, forwarded, retry, mayBeReplay);
        if (decision == null) {
            return;
        }
        if (!decision.result().isValid()) {
            decision.refusal().send(exchange);
            return;
        }
        ClientRequest request = ApiRequests.of(exchange, path, decision);
        check.putForApi(request.getRequestHeaders(), decision);
        Admission admission = new AdmittedRequest(exchange, request, check, decision, parts.metrics());
        SlowCallerWatch.exempt(exchange);
        exchange.dispatch(SameThreadExecutor.INSTANCE, () -> {
            if (mayBeReplay && admission.owner() != null) {
                retries.attempt(admission);
            } else {
                forwarder.forward(admission);
            }
        });
    }

    private static void answerPreflight(HttpServerExchange exchange, Space space) {
        if (Cors.addPreflightHeaders(space, exchange.getRequestHeaders(), exchange.getResponseHeaders())) {
            exchange.setStatusCode(204).endExchange();
        } else {
            AnswerWriter.refuse(exchange, Cors.OTHER_ORIGIN);
        }
    }
}

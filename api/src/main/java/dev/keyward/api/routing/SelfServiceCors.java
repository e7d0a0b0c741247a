package dev.keyward.api.routing;

import dev.keyward.api.http.Cors;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.util.Optional;

/**
 * CORS for the self-service routes. A preflight or an unknown credential tells no space, so until one is known, any space
 * that offers self-service and lists the origin will do. The admin routes take no calls from other origins.
 */
public final class SelfServiceCors {

    private static final String ROUTES = "/api/v1/api-keys";

    private final Verifier verifier;

    public SelfServiceCors(Verifier verifier) {
        this.verifier = verifier;
    }

    /** Answers a preflight and returns true, or prepares the answer's headers. */
    public boolean answers(HttpServerExchange exchange) {
        HeaderMap request = exchange.getRequestHeaders();
        String uri = exchange.getRequestURI();
        if (!request.contains(Headers.ORIGIN) || !(uri.equals(ROUTES) || uri.startsWith(ROUTES + "/"))) {
            return false;
        }
        Optional<Space> space = allowing(request);
        if (space.isEmpty()) {
            return false;
        }
        if (!Cors.isPreflight(exchange.getRequestMethod().toString(), request)) {
            Cors.addHeaders(space.get(), request, exchange.getResponseHeaders());
            return false;
        }
        Cors.addPreflightHeaders(space.get(), request, exchange.getResponseHeaders());
        exchange.setStatusCode(204).endExchange();
        return true;
    }

    /** Once the credential has told its space, only that space's origins may read the answer. */
    static void narrowTo(Space space, HttpServerExchange exchange) {
        exchange.getResponseHeaders().remove(Cors.ALLOW_ORIGIN);
        exchange.getResponseHeaders().remove(Cors.EXPOSE_HEADERS);
        Cors.addHeaders(space, exchange.getRequestHeaders(), exchange.getResponseHeaders());
    }

    private Optional<Space> allowing(HeaderMap request) {
        String named = request.getFirst("Keyward-Space");
        return verifier.spaces().stream()
                .map(SpacePolicy::file)
                .filter(space ->
                        named == null ? space.offersSelfService() : space.id().equals(named.strip()))
                .filter(space -> Cors.allows(space, request))
                .findFirst();
    }
}

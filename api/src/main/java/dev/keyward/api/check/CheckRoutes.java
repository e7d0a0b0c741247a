package dev.keyward.api.check;

import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.http.QueryLimit;
import dev.keyward.api.login.Logins;
import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.Verifier;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HttpString;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Serves {@code /v1/spaces/{space}/verify} and the route of each {@link GatewayDialect}, on the I/O thread. */
public final class CheckRoutes implements HttpHandler {
    private static final String SPACES = "/v1/spaces/";
    private static final GatewayDialect[] DIALECTS = GatewayDialect.values();
    private static final String BELOW_ENVOY = GatewayDialect.ENVOY.route + "/";
    private static final HttpString TOKEN = new HttpString("Keyward-Token");

    /** A route that looks for the check token itself. */
    public interface SpaceRoute {
        void answer(HttpServerExchange exchange, String space);
    }

    private final VerifyRoute verify;
    private final SpendRoute spend;
    private final GatewayRoute gateway;
    private final SpaceRoute introspection;
    private final @Nullable Digest checkToken;

    /** With a {@code checkToken}, every request must carry it in {@code Keyward-Token}. */
    public CheckRoutes(Verifier verifier, Logins logins, @Nullable String checkToken, SpaceRoute introspection) {
        this.introspection = introspection;
        this.verify = new VerifyRoute(verifier);
        this.spend = new SpendRoute(verifier, checkToken != null);
        this.gateway = new GatewayRoute(verifier, logins);
        this.checkToken = checkToken == null ? null : Secret.of(checkToken).digest();
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) {
        serve(exchange, true);
    }

    private void serve(HttpServerExchange exchange, boolean mayWait) {
        String uri = exchange.getRequestURI();
        int route = uri.startsWith(SPACES) ? uri.indexOf('/', SPACES.length()) : -1;
        GatewayDialect dialect = dialect(uri, route);
        try {
            if (dialect != null) {
                requireToken(exchange);
                Runnable retry = mayWait ? () -> serve(exchange, false) : null;
                gateway.answer(exchange, space(uri, route), dialect, forwarded(exchange, dialect, route), retry);
            } else if (restIs(uri, route, "/verify")) {
                requireToken(exchange);
                QueryLimit.require(exchange.getQueryString());
                verify.answer(exchange, space(uri, route));
            } else if (restIs(uri, route, "/spend")) {
                requireToken(exchange);
                QueryLimit.require(exchange.getQueryString());
                spend.answer(exchange, space(uri, route));
            } else if (restIs(uri, route, "/oauth/introspect")) {
                introspection.answer(exchange, space(uri, route));
            } else {
                throw new RefusedException(
                        ErrorCode.NOT_FOUND,
                        "There is no such route on the check port. It serves /v1/spaces/{space}/verify and"
                                + " /v1/spaces/{space}/auth; keys are managed on the admin port.");
            }
        } catch (RefusedException e) {
            ErrorAnswer answer = ErrorAnswer.of(e.refusal());
            if (dialect != null && dialect.isNginx()) {
                NginxRefusals.sendFault(exchange, answer);
            } else {
                answer.send(exchange);
            }
        }
    }

    private static @Nullable GatewayDialect dialect(String uri, int route) {
        for (GatewayDialect dialect : DIALECTS) {
            if (restIs(uri, route, dialect.route)) {
                return dialect;
            }
        }
        return uri.startsWith(BELOW_ENVOY, route) ? GatewayDialect.ENVOY : null;
    }

    private static CheckRequest.Forwarded forwarded(HttpServerExchange exchange, GatewayDialect dialect, int route) {
        return switch (dialect) {
            case PLAIN, NGINX -> ForwardedRequest.fromHeaders(exchange);
            case INGRESS_NGINX -> ForwardedRequest.fromOriginal(exchange);
            case ENVOY ->
                ForwardedRequest.fromRequest(
                        exchange, exchange.getRequestURI().substring(route + dialect.route.length()));
        };
    }

    /** Digests are compared, so the time taken says nothing about the token. */
    private void requireToken(HttpServerExchange exchange) {
        if (checkToken == null) {
            return;
        }
        String presented = exchange.getRequestHeaders().getLast(TOKEN);
        if (presented == null || !Secret.of(presented).digest().equals(checkToken)) {
            throw new RefusedException(
                    ErrorCode.UNAUTHORIZED,
                    "The check token is missing or wrong. The gateway or service that asks Keyward must send"
                            + " KEYWARD_CHECK_TOKEN in the Keyward-Token header.");
        }
    }

    private static boolean restIs(String uri, int from, String rest) {
        return uri.length() - from == rest.length() && uri.startsWith(rest, from);
    }

    private static String space(String uri, int end) {
        String raw = uri.substring(SPACES.length(), end);
        return Objects.requireNonNullElse(PercentEncoding.decode(raw), raw);
    }
}

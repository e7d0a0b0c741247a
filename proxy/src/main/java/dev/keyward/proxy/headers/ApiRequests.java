package dev.keyward.proxy.headers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.api.check.GatewayCheck;
import dev.keyward.api.http.KeyForms;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.Credential;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.client.ClientRequest;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes the request that the API gets: the one that was judged, without its key, in one framing. */
public final class ApiRequests {
    private static final String WEBSOCKET = "websocket";

    /** CGI would take {@code Proxy} for {@code HTTP_PROXY}. The proxy itself answers {@code Expect}. */
    private static final Set<HttpString> NEVER = HopByHop.names("Content-Length", "Expect", "Proxy");

    private static final List<String> FRAMING = List.of("content-length", "transfer-encoding");

    /** They would replace the method or path that was judged. A trusted balancer passes on the client's own. */
    private static final List<String> ROUTE_OVERRIDES = List.of(
            "x-http-method-override",
            "x-http-method",
            "x-method-override",
            "x-original-url",
            "x-original-uri",
            "x-rewrite-url");

    private ApiRequests() {}

    /** Refuses a request that the API might read in another way than the proxy does. */
    public static void requireClear(HttpServerExchange exchange) {
        HeaderMap headers = exchange.getRequestHeaders();
        HeaderValues coding = headers.get(Headers.TRANSFER_ENCODING);
        if (headers.count(Headers.CONTENT_LENGTH) + headers.count(Headers.TRANSFER_ENCODING) > 1
                || (coding != null && !(exchange.isHttp11() && coding.getFirst().equalsIgnoreCase("chunked")))) {
            exchange.setPersistent(false);
            throw Refusal.invalid("Transfer-Encoding", "must be chunked, in HTTP/1.1, and without Content-Length.")
                    .exception();
        }
        if (exchange.getRequestMethod().equals(Methods.CONNECT)
                || !exchange.getRequestURI().startsWith("/")
                || !isVisible(exchange.getRequestURI())
                || !isVisible(exchange.getQueryString())) {
            throw Refusal.invalid("URL", "must be a path that starts with /, without spaces or control characters.")
                    .exception();
        }
    }

    /** The raw path. A URL parser reads {@code //a/b} as the path {@code /b}, where the route table reads {@code /a/b}. */
    public static String path(HttpServerExchange exchange, SpacePolicy space) {
        String path = exchange.getRequestURI();
        return path.startsWith("//") && !space.routes().isEmpty() ? path.replaceFirst("/+", "/") : path;
    }

    /** The length of the request's body, or -1 if it comes in chunks. */
    public static long bodyLength(HttpServerExchange exchange) {
        return exchange.getRequestHeaders().contains(Headers.TRANSFER_ENCODING)
                ? -1
                : Math.max(0, exchange.getRequestContentLength());
    }

    /** All but the {@code X-Auth-*} headers. */
    public static ClientRequest of(HttpServerExchange exchange, String path, GatewayCheck.Decision admitted) {
        SpacePolicy space = admitted.space();
        String query = KeyForms.queryWithout(exchange.getQueryString(), space.extraKeyForms());
        ClientRequest request = new ClientRequest()
                .setMethod(exchange.getRequestMethod())
                .setPath(query.isEmpty() ? path : path + "?" + query);
        HeaderMap from = exchange.getRequestHeaders();
        HeaderMap to = request.getRequestHeaders();
        copy(from, to, admitted);
        if (space.file().gateway().credentials().contains(Space.Gateway.X_API_KEY)) {
            to.remove("X-API-Key");
        }
        KeyForms.removeFrom(to, space.extraKeyForms());
        SessionCookies.removeFrom(to);
        long length = bodyLength(exchange);
        if (length < 0) {
            to.put(Headers.TRANSFER_ENCODING, "chunked");
        } else if (from.contains(Headers.CONTENT_LENGTH)) {
            to.put(Headers.CONTENT_LENGTH, length);
        }
        // No other upgrade passes: after one to HTTP/2, the client could send requests that nobody checks.
        if (length == 0
                && exchange.isHttp11()
                && exchange.getRequestMethod().equals(Methods.GET)
                && WEBSOCKET.equalsIgnoreCase(from.getFirst(Headers.UPGRADE))) {
            to.put(Headers.CONNECTION, "Upgrade").put(Headers.UPGRADE, WEBSOCKET);
        }
        return request;
    }

    private static void copy(HeaderMap from, HeaderMap to, GatewayCheck.Decision admitted) {
        Set<HttpString> hopByHop = HopByHop.of(from);
        boolean judgedRoute = !admitted.space().routes().isEmpty();
        String key = keyOf(admitted);
        for (long at = from.fastIterateNonEmpty(); at != -1; at = from.fiNextNonEmpty(at)) {
            HeaderValues values = from.fiCurrent(at);
            HttpString name = values.getHeaderName();
            if (NEVER.contains(name)
                    || ClientClaims.isIdentity(name)
                    || ClientClaims.isAnyOf(name, FRAMING)
                    || (hopByHop.contains(name) && !ClientClaims.isForwarding(name))
                    || (judgedRoute && ClientClaims.isAnyOf(name, ROUTE_OVERRIDES))) {
                continue;
            }
            for (int i = 0; i < values.size(); i++) {
                if (key == null || !values.get(i).contains(key)) {
                    to.add(name, values.get(i));
                }
            }
        }
    }

    /** The key or its access token as it would stand in any header, such as {@code Referer}: one character for each byte. */
    private static @Nullable String keyOf(GatewayCheck.Decision admitted) {
        if (admitted.credential() instanceof Credential.Token presented) {
            return presented.token().reveal();
        }
        Secret secret = admitted.credential() instanceof Credential.ApiKey key
                ? key.secret()
                : admitted.credential() instanceof Credential.KeyOrLogin either ? either.secret() : null;
        return secret == null || admitted.result().known() == null
                ? null
                : new String(secret.reveal().getBytes(UTF_8), ISO_8859_1);
    }

    private static boolean isVisible(String text) {
        for (int i = 0; i < text.length(); i++) {
            // The client's request writer keeps only a character's low byte.
            int sent = text.charAt(i) & 0xff;
            if (sent <= ' ' || sent == 0x7f) {
                return false;
            }
        }
        return true;
    }
}

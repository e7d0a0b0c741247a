package dev.keyward.api.check;

import dev.keyward.api.http.ForwardedProto;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.verifier.CheckRequest;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a gateway says about the request that it asks about. What it says twice, or not at all, opens nothing. */
public final class ForwardedRequest {
    private static final HttpString METHOD = new HttpString(GatewayDialect.PLAIN.methodSource);
    private static final HttpString TARGET = new HttpString(GatewayDialect.PLAIN.pathSource);
    private static final HttpString ORIGINAL_METHOD = new HttpString(GatewayDialect.INGRESS_NGINX.methodSource);
    private static final HttpString ORIGINAL_URL = new HttpString(GatewayDialect.INGRESS_NGINX.pathSource);
    private static final Pattern WITH_PORT = Pattern.compile("\\[(.+)](?::\\d+)?|([\\d.]+):\\d+");

    private ForwardedRequest() {}

    /** For nginx, Caddy and Traefik. The method of the question itself says nothing: nginx always asks with GET. */
    static CheckRequest.Forwarded fromHeaders(HttpServerExchange exchange) {
        HeaderMap headers = exchange.getRequestHeaders();
        return forwarded(headers.get(METHOD), single(headers.get(TARGET)), ForwardedProto.isHttpsThroughout(headers));
    }

    /** For ingress-nginx, which passes on the client's own {@code X-Forwarded-Method} and {@code X-Forwarded-Uri}. */
    static CheckRequest.Forwarded fromOriginal(HttpServerExchange exchange) {
        HeaderMap headers = exchange.getRequestHeaders();
        String url = Objects.requireNonNullElse(single(headers.get(ORIGINAL_URL)), "");
        return forwarded(headers.get(ORIGINAL_METHOD), afterHost(url), startsWith(url, "https://"));
    }

    /** For the proxy, and for Envoy, which repeats the client's method and path and may pass on its headers for them. */
    public static CheckRequest.Forwarded fromRequest(HttpServerExchange exchange, String path) {
        return forwarded(
                exchange.getRequestMethod().toString(),
                path.isEmpty() ? null : path,
                ForwardedProto.isHttpsThroughout(exchange.getRequestHeaders()));
    }

    /**
     * The last address in {@code X-Forwarded-For} that is not a trusted proxy, or the first if all are: what lies
     * before it is the client's own word. The gateway's address never stands in, since allow-lists often cover it.
     */
    public static @Nullable IpAddress client(HeaderMap headers, IpRanges trustedProxies) {
        HeaderValues values = headers.get(Headers.X_FORWARDED_FOR);
        if (values == null) {
            return null;
        }
        String hops = values.size() == 1 ? values.getFirst() : String.join(",", values);
        int end = hops.length();
        while (true) {
            int comma = hops.lastIndexOf(',', end - 1);
            IpAddress hop = parse(hops.substring(comma + 1, end).strip());
            if (hop == null || comma < 0 || !trustedProxies.contains(hop)) {
                return hop;
            }
            end = comma;
        }
    }

    private static CheckRequest.Forwarded forwarded(
            @Nullable HeaderValues method, @Nullable String target, boolean https) {
        return method == null
                ? new CheckRequest.Forwarded(null, target, https)
                : forwarded(Objects.requireNonNullElse(single(method), ""), target, https);
    }

    /**
     * A method that is not in capitals matches no route. Some gateways pass {@code delete} on, and some frameworks read
     * it as {@code DELETE}: it would slip past the route for that method to a laxer one for any.
     */
    private static CheckRequest.Forwarded forwarded(String method, @Nullable String target, boolean https) {
        boolean capitals = !method.isEmpty();
        for (int i = 0; i < method.length(); i++) {
            char c = method.charAt(i);
            capitals &= (c >= 'A' && c <= 'Z') || c == '-';
        }
        return capitals
                ? new CheckRequest.Forwarded(method, target, https)
                : new CheckRequest.Forwarded(null, null, https);
    }

    /** The host is the client's own text. With a {@code ?} or {@code #} in it, nobody can tell where the path begins. */
    private static @Nullable String afterHost(String url) {
        if (!startsWith(url, "http://") && !startsWith(url, "https://")) {
            return null;
        }
        for (int i = url.indexOf("//") + 2; i < url.length(); i++) {
            char c = url.charAt(i);
            if (c == '/' || c == '?' || c == '#') {
                return c == '/' ? url.substring(i) : null;
            }
        }
        return null;
    }

    private static boolean startsWith(String url, String scheme) {
        return url.regionMatches(true, 0, scheme, 0, scheme.length());
    }

    private static @Nullable String single(@Nullable HeaderValues values) {
        return values == null || values.size() != 1 ? null : values.getFirst();
    }

    /** Some load balancers add the client's port. */
    private static @Nullable IpAddress parse(String hop) {
        if (hop.indexOf(':') >= 0) {
            Matcher withPort = WITH_PORT.matcher(hop);
            if (withPort.matches()) {
                return IpAddress.parse(withPort.group(withPort.group(1) != null ? 1 : 2));
            }
        }
        return IpAddress.parse(hop);
    }
}

package dev.keyward.proxy.headers;

import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The headers that concern one connection, and so never pass a proxy. */
final class HopByHop {
    private static final Set<HttpString> ALWAYS = names(
            "Connection",
            "Keep-Alive",
            "Proxy-Connection",
            "Proxy-Authenticate",
            "Proxy-Authorization",
            "TE",
            "Trailer",
            "Transfer-Encoding",
            "Upgrade",
            "HTTP2-Settings");

    private HopByHop() {}

    static Set<HttpString> names(String... names) {
        return Stream.of(names).map(HttpString::new).collect(Collectors.toUnmodifiableSet());
    }

    /** Those of every message, and those that this one names in {@code Connection}. */
    static Set<HttpString> of(HeaderMap headers) {
        HeaderValues connection = headers.get(Headers.CONNECTION);
        if (connection == null
                || (connection.size() == 1 && connection.getFirst().equalsIgnoreCase("keep-alive"))) {
            return ALWAYS;
        }
        Set<HttpString> all = new HashSet<>(ALWAYS);
        for (String name : String.join(",", connection).split(",", -1)) {
            HttpString parsed = HttpString.tryFromString(name.strip());
            if (parsed != null) {
                all.add(parsed);
            }
        }
        return all;
    }
}

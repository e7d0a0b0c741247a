package dev.keyward.proxy.headers;

import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A browser sends a host's cookies to all its ports, so those of Keyward's own pages reach the proxy too. */
final class SessionCookies {
    private static final List<String> STARTS = List.of("keyward-admin=", "keyward-portal=", "keyward-sso=");

    private SessionCookies() {}

    /** Whoever read one in the API's log could act as the administrator. The API's own cookies stay as they are. */
    static void removeFrom(HeaderMap headers) {
        HeaderValues sent = headers.get(Headers.COOKIE);
        if (sent == null || sent.stream().noneMatch(header -> header.contains("keyward-"))) {
            return;
        }
        List<String> kept = sent.stream()
                .map(header -> Stream.of(header.split(";", -1))
                        .filter(pair -> STARTS.stream().noneMatch(pair.strip()::startsWith))
                        .collect(Collectors.joining(";"))
                        .strip())
                .filter(header -> !header.isEmpty())
                .toList();
        headers.remove(Headers.COOKIE);
        headers.addAll(Headers.COOKIE, kept);
    }
}

package dev.keyward.api.http;

import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import org.jspecify.annotations.Nullable;

/** Reads {@code X-Forwarded-Proto}, to which each proxy may add the scheme by which it was reached. */
public final class ForwardedProto {
    private ForwardedProto() {}

    /** Whether every hop used TLS. Access needs this, since the first entry may be the client's own word. */
    public static boolean isHttpsThroughout(HeaderMap headers) {
        HeaderValues values = headers.get(Headers.X_FORWARDED_PROTO);
        if (values == null || values.isEmpty()) {
            return false;
        }
        for (int i = 0; i < values.size(); i++) {
            if (!allSecure(values.get(i))) {
                return false;
            }
        }
        return true;
    }

    /** Whether the client used TLS, going by the first such header. Links and cookies follow this. */
    public static boolean beganAsHttps(@Nullable String header) {
        return header != null && isSecure(header.split(",", 2)[0]);
    }

    private static boolean allSecure(String list) {
        int start = 0;
        for (int comma = list.indexOf(','); comma >= 0; comma = list.indexOf(',', start)) {
            if (!isSecure(list.substring(start, comma))) {
                return false;
            }
            start = comma + 1;
        }
        return isSecure(list.substring(start));
    }

    /** Traefik says {@code wss} for a WebSocket over TLS. */
    private static boolean isSecure(String entry) {
        String scheme = entry.strip();
        return scheme.equalsIgnoreCase("https") || scheme.equalsIgnoreCase("wss");
    }
}

package dev.keyward.proxy.headers;

import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.util.ArrayList;
import java.util.List;

/** Removes what a client says about itself in headers that an API takes for the proxy's word. */
public final class ClientClaims {
    private static final String IDENTITY = "x-auth-";
    private static final String FORWARDED = "x-forwarded-";

    /** Frameworks read the client's address, or the request's path, from these too. */
    private static final List<String> LIKE_FORWARDED = List.of(
            "forwarded",
            "x-real-ip",
            "x-client-ip",
            "true-client-ip",
            "x-original-url",
            "x-original-uri",
            "x-rewrite-url");

    private ClientClaims() {}

    /** Only a trusted proxy keeps its {@code X-Forwarded-*}, and only in that spelling. */
    public static void remove(HeaderMap headers, boolean fromTrustedProxy) {
        List<HttpString> claims = new ArrayList<>();
        for (long at = headers.fastIterateNonEmpty(); at != -1; at = headers.fiNextNonEmpty(at)) {
            HttpString name = headers.fiCurrent(at).getHeaderName();
            if (isForwarding(name) && !(fromTrustedProxy && isPlain(name))) {
                claims.add(name);
            }
        }
        claims.forEach(headers::remove);
    }

    /** Adds this hop, and the scheme and host unless a trusted proxy has told them. */
    public static void addForwarded(HeaderMap headers, String peer, String scheme) {
        HeaderValues earlier = headers.get(Headers.X_FORWARDED_FOR);
        headers.put(Headers.X_FORWARDED_FOR, earlier == null ? peer : String.join(", ", earlier) + ", " + peer);
        if (!headers.contains(Headers.X_FORWARDED_PROTO)) {
            headers.put(Headers.X_FORWARDED_PROTO, scheme);
        }
        String host = headers.getFirst(Headers.HOST);
        if (host != null && !headers.contains(Headers.X_FORWARDED_HOST)) {
            headers.put(Headers.X_FORWARDED_HOST, host);
        }
    }

    /** These stay until the check, since a space may take its keys in one, such as {@code X-Auth-Token}. */
    static boolean isIdentity(HttpString name) {
        return startsLike(name, IDENTITY);
    }

    static boolean isForwarding(HttpString name) {
        return startsLike(name, FORWARDED) || isAnyOf(name, LIKE_FORWARDED);
    }

    static boolean isAnyOf(HttpString name, List<String> lowerCase) {
        for (int i = 0; i < lowerCase.size(); i++) {
            if (name.length() == lowerCase.get(i).length() && startsLike(name, lowerCase.get(i))) {
                return true;
            }
        }
        return false;
    }

    /** CGI and its heirs turn every sign in a name into an underscore, so {@code X_Auth.Owner} is the same to them. */
    private static boolean startsLike(HttpString name, String prefix) {
        if (name.length() < prefix.length()) {
            return false;
        }
        for (int i = 0; i < prefix.length(); i++) {
            char c = (char) name.byteAt(i);
            if ((Character.isLetterOrDigit(c) ? Character.toLowerCase(c) : '-') != prefix.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isPlain(HttpString name) {
        return name.toString().chars().allMatch(c -> c == '-' || Character.isLetterOrDigit(c));
    }
}

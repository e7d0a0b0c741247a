package dev.keyward.proxy.headers;

import dev.keyward.api.http.Cors;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;

/** Passes the headers of the API's answer on to the client. */
public final class ApiAnswers {
    private static final int MAX_LENGTH_DIGITS = 18;

    private ApiAnswers() {}

    /** Whether it is a final answer whose end is beyond doubt. Otherwise a part of it could reach the next caller. */
    public static boolean isClear(int status, HeaderMap answer) {
        HeaderValues coding = answer.get(Headers.TRANSFER_ENCODING);
        HeaderValues length = answer.get(Headers.CONTENT_LENGTH);
        return status >= 200
                && status <= 999
                && (coding == null || (coding.size() == 1 && coding.getFirst().equalsIgnoreCase("chunked")))
                && (length == null || (length.size() == 1 && isNumber(length.getFirst())));
    }

    /** The announced length of a clear answer, or -1. */
    public static long length(HeaderMap answer) {
        String length = answer.getFirst(Headers.CONTENT_LENGTH);
        return length == null ? -1 : Long.parseLong(length);
    }

    /** Leaves what concerns the client. A length that chunks override goes too. */
    public static void removeHopByHop(HeaderMap answer) {
        if (answer.contains(Headers.TRANSFER_ENCODING)) {
            answer.remove(Headers.CONTENT_LENGTH);
        }
        for (HttpString name : HopByHop.of(answer)) {
            answer.remove(name);
        }
    }

    /** What the check has put in the client's answer replaces the API's header of that name, or joins its list. */
    public static void copy(HeaderMap answer, HeaderMap toClient) {
        for (long at = answer.fastIterateNonEmpty(); at != -1; at = answer.fiNextNonEmpty(at)) {
            HeaderValues values = answer.fiCurrent(at);
            HttpString name = values.getHeaderName();
            if (name.equals(Cors.ALLOW_ORIGIN)) {
                // The API's own wins: it may name the origin in order to allow cookies.
                toClient.putAll(name, values);
            } else if (!toClient.contains(name) || name.equals(Headers.VARY) || name.equals(Cors.EXPOSE_HEADERS)) {
                toClient.addAll(name, values);
            }
        }
    }

    private static boolean isNumber(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty() && text.length() <= MAX_LENGTH_DIGITS;
    }
}

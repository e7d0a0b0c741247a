package dev.keyward.api.http;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.spaces.Space;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The headers that let a web page of one of {@code gateway.cors.origins} call an API. They never allow cookies. */
public final class Cors {

    public static final HttpString ALLOW_ORIGIN = new HttpString("Access-Control-Allow-Origin");
    public static final HttpString EXPOSE_HEADERS = new HttpString("Access-Control-Expose-Headers");

    /** For a preflight from any other origin. */
    public static final Refusal OTHER_ORIGIN = Refusal.of(
            ErrorCode.FORBIDDEN,
            "Web pages of this origin may not call this API. Its operator lists those that may in gateway.cors.origins.");

    private static final HttpString REQUEST_METHOD = new HttpString("Access-Control-Request-Method");
    private static final HttpString REQUEST_HEADERS = new HttpString("Access-Control-Request-Headers");
    private static final HttpString ALLOW_METHODS = new HttpString("Access-Control-Allow-Methods");
    private static final HttpString ALLOW_HEADERS = new HttpString("Access-Control-Allow-Headers");
    private static final HttpString MAX_AGE = new HttpString("Access-Control-Max-Age");
    private static final int MAX_AGE_SECONDS = 600;
    private static final String EXPOSED = "RateLimit, RateLimit-Policy, X-RateLimit-Limit, X-RateLimit-Remaining,"
            + " X-RateLimit-Reset, Retry-After, X-Credits-Remaining, Idempotent-Replayed, WWW-Authenticate, ETag,"
            + " X-Request-Id, Keyward-Version";

    /** Only such a list is repeated. It must fit in the buffer that nginx has for an answer's headers. */
    private static final Pattern NAMES = Pattern.compile("[A-Za-z0-9!#$%&'*+.^_`|~, -]{1,4096}");

    private Cors() {}

    public static boolean isPreflight(@Nullable String method, HeaderMap request) {
        return "OPTIONS".equals(method) && request.contains(Headers.ORIGIN) && request.contains(REQUEST_METHOD);
    }

    public static boolean allows(Space space, HeaderMap request) {
        return allowedOrigin(space, request) != null;
    }

    /** Adds what an answer needs, so that the request's page may read it. Nothing, in a space without CORS. */
    public static void addHeaders(Space space, HeaderMap request, HeaderMap answer) {
        if (space.gateway().cors() != null && allowOrigin(space, request, answer)) {
            String own = space.selfService().versionHeader();
            answer.put(EXPOSE_HEADERS, own == null ? EXPOSED : EXPOSED + ", " + own);
        }
    }

    /**
     * Adds the headers of a preflight's answer, and tells whether its origin is allowed. Any method and header then is:
     * the request itself is checked when it comes, and its page can read a refusal.
     */
    public static boolean addPreflightHeaders(Space space, HeaderMap request, HeaderMap answer) {
        if (!allowOrigin(space, request, answer)) {
            return false;
        }
        repeat(request.get(REQUEST_METHOD), answer, ALLOW_METHODS);
        repeat(request.get(REQUEST_HEADERS), answer, ALLOW_HEADERS);
        answer.put(MAX_AGE, MAX_AGE_SECONDS);
        return true;
    }

    private static boolean allowOrigin(Space space, HeaderMap request, HeaderMap answer) {
        String origin = allowedOrigin(space, request);
        if (!Space.Cors.ANY.equals(origin)) {
            // Also where it is not allowed: a cache must not give that answer to a page that is.
            answer.put(Headers.VARY, "Origin");
        }
        if (origin != null) {
            answer.put(ALLOW_ORIGIN, origin);
        }
        return origin != null;
    }

    private static @Nullable String allowedOrigin(Space space, HeaderMap request) {
        Space.Cors cors = space.gateway().cors();
        if (cors == null) {
            return null;
        }
        if (cors.origins().contains(Space.Cors.ANY)) {
            return Space.Cors.ANY;
        }
        HeaderValues sent = request.get(Headers.ORIGIN);
        return sent != null && sent.size() == 1 && cors.origins().contains(sent.getFirst()) ? sent.getFirst() : null;
    }

    private static void repeat(@Nullable HeaderValues asked, HeaderMap answer, HttpString name) {
        String names = asked == null ? "" : String.join(", ", asked);
        if (NAMES.matcher(names).matches()) {
            answer.put(name, names);
        }
    }
}

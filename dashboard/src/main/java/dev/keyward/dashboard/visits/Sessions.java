package dev.keyward.dashboard.visits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.keyward.api.access.LinkCredential;
import dev.keyward.api.access.PortalLinks;
import dev.keyward.api.access.Sealer;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Base32;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sessions live in a sealed cookie, so that any api node can serve them. An administrator's holds the credential, which
 * is checked again on every request, as is the source of a key page's link.
 */
public final class Sessions {
    private static final String TOKEN_HEADER = "Keyward-Page-Token";
    /** Browsers drop a longer one without a word. */
    private static final int MAX_COOKIE_CHARACTERS = 4_000;

    /** The two kinds have different cookies and seals, so that neither can stand for the other. */
    public enum Kind {
        ADMIN("keyward-admin", "/", Duration.ofHours(12), "Your session has ended. Sign in again."),
        PORTAL(
                "keyward-portal",
                "/portal",
                Duration.ofHours(1),
                "This page opens from a link, and stays open for an hour. Get a new link from where you got the last one.");

        private final String cookie;
        private final String path;
        private final Duration life;
        private final String ended;

        Kind(String cookie, String path, Duration life, String ended) {
            this.cookie = cookie;
            this.path = path;
            this.life = life;
            this.ended = ended;
        }
    }

    /**
     * What a cookie holds.
     *
     * @param subject an administrator's credential, or the owner whose key page it opens
     * @param token what a write must send. Only Keyward's own pages can read it
     * @param source what made the link to a key page
     */
    record Session(
            String subject,
            @Nullable String space,
            String token,
            Instant endsAt,
            @Nullable LinkCredential source) {
        ChainId chain() {
            return new ChainId(requireNonNull(space), subject);
        }

        @Override
        public String toString() {
            return "Session[hidden]";
        }
    }

    private final Sealer sealer;

    public Sessions(Sealer sealer) {
        this.sealer = sealer;
    }

    /** The {@code Set-Cookie} value that starts an administrator's session. */
    public String start(String credential, boolean https, Instant now) {
        return start(
                Kind.ADMIN, new Session(credential, null, Base32.random(32), now.plus(Kind.ADMIN.life), null), https);
    }

    /** The same for the key page that a link opens. */
    public String start(PortalLinks.Link link, boolean https, Instant now) {
        Instant endsAt = now.plus(Kind.PORTAL.life);
        return start(
                Kind.PORTAL, new Session(link.owner(), link.space(), Base32.random(32), endsAt, link.source()), https);
    }

    private String start(Kind kind, Session session, boolean https) {
        String sealed = sealer.seal(Json.bytes(session), List.of(kind.cookie));
        if (sealed.length() > MAX_COOKIE_CHARACTERS) {
            throw new RefusedException(
                    ErrorCode.TOO_LARGE, "That token is too long for a browser's cookie. Use an admin key.");
        }
        return cookie(kind, sealed, kind.life, https);
    }

    /** The {@code Set-Cookie} value that ends one. */
    public static String end(Kind kind, boolean https) {
        return cookie(kind, "", Duration.ZERO, https);
    }

    /** The request's session. A write must also carry its token. */
    Session open(HttpServerExchange exchange, Kind kind) {
        Session session = read(exchange.getRequestHeaders(), kind, Instant.now());
        requireOwnPage(exchange, session.token());
        return session;
    }

    Session read(HeaderMap headers, Kind kind, Instant now) {
        return cookies(headers, kind.cookie)
                .flatMap(value -> sealer.open(value, List.of(kind.cookie)).stream())
                .map(bytes -> Json.read(bytes, Session.class))
                .filter(session -> now.isBefore(session.endsAt()))
                .findFirst()
                .orElseThrow(() -> new RefusedException(ErrorCode.UNAUTHORIZED, kind.ended));
    }

    static boolean hasCookie(HttpServerExchange exchange, Kind kind) {
        return cookies(exchange.getRequestHeaders(), kind.cookie).findAny().isPresent();
    }

    /**
     * Refuses a write that another site may have sent. Before there is a session, the header itself shows that it was
     * not: a form cannot set one, and no answer here allows another origin's script to.
     */
    static void requireOwnPage(HttpServerExchange exchange, @Nullable String token) {
        if (!exchange.getRequestMethod().equalToString("POST")) {
            return;
        }
        String sent = exchange.getRequestHeaders().getFirst(TOKEN_HEADER);
        if (sent == null || (token != null && !MessageDigest.isEqual(sent.getBytes(UTF_8), token.getBytes(UTF_8)))) {
            throw new RefusedException(
                    ErrorCode.FORBIDDEN,
                    "This did not come from a page of the current session, so nothing was done. Reload the page, with scripts allowed.");
        }
    }

    /** The values of a request's cookies of this name. */
    public static Stream<String> cookies(HeaderMap headers, String name) {
        return Stream.ofNullable(headers.get(Headers.COOKIE))
                .flatMap(List::stream)
                .flatMap(header -> Stream.of(header.split(";", -1)))
                .map(String::strip)
                .filter(pair -> pair.startsWith(name + "="))
                .map(pair -> pair.substring(name.length() + 1));
    }

    private static String cookie(Kind kind, String value, Duration life, boolean https) {
        // Without its last slash, the path also covers the public URL itself.
        String path = Urls.of(kind.path).replaceFirst("(?<=.)/$", "");
        return kind.cookie + "=" + value + "; Path=" + path + "; Max-Age=" + life.toSeconds()
                + "; HttpOnly; SameSite=Strict" + (https ? "; Secure" : "");
    }
}

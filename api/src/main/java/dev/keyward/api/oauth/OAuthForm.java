package dev.keyward.api.oauth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Secret;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The form that an OAuth client posts. As RFC 6749 says, unknown fields are ignored, and an empty one is absent. */
final class OAuthForm {
    static final int MAX_BYTES = 16 * 1024;

    private static final String TYPE = "application/x-www-form-urlencoded";
    private static final String BASIC = "Basic ";
    private static final Set<String> KNOWN = Set.of("grant_type", "scope", "client_id", "client_secret", "token", "ip");

    /** A client's id and secret. */
    record Client(String id, Secret secret) {}

    private final Map<String, String> fields = new HashMap<>();
    private final HeaderMap headers;

    OAuthForm(HeaderMap headers, byte[] body) {
        this.headers = headers;
        String type = requireNonNullElse(headers.getFirst(Headers.CONTENT_TYPE), TYPE);
        if (!type.regionMatches(true, 0, TYPE, 0, TYPE.length())) {
            throw new RefusedException(ErrorCode.INVALID_REQUEST, "The body must be a form. Send it as " + TYPE + ".");
        }
        for (String pair : new String(body, ISO_8859_1).split("&", -1)) {
            String[] parts = pair.split("=", 2);
            if (parts.length == 2 && KNOWN.contains(parts[0]) && !parts[1].isEmpty()) {
                add(parts[0], decode(parts[1]));
            }
        }
    }

    /** A secret must not travel in a URL, so no other method is taken. */
    static void requirePost(HttpServerExchange exchange) {
        if (!exchange.getRequestMethod().equals(Methods.POST)) {
            exchange.getResponseHeaders().put(Headers.ALLOW, "POST");
            throw new RefusedException(ErrorCode.METHOD_NOT_ALLOWED, "This route takes POST, with a form as its body.");
        }
    }

    boolean has(String name) {
        return fields.containsKey(name);
    }

    @Nullable
    String optional(String name) {
        return fields.get(name);
    }

    String required(String name) {
        String value = fields.get(name);
        if (value == null) {
            throw Refusal.invalid(name, "is required, as a field of the form in the body.")
                    .exception();
        }
        return value;
    }

    /** The readings of the client's credentials. Basic has two, since only some clients form-encode it as they should. */
    List<Client> clients() {
        String authorization = requireNonNullElse(headers.getFirst(Headers.AUTHORIZATION), "");
        String posted = fields.get("client_secret");
        if (!authorization.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
            return posted == null
                    ? List.of()
                    : List.of(new Client(fields.getOrDefault("client_id", ""), Secret.of(posted)));
        }
        if (posted != null) {
            throw Refusal.invalid("client_secret", "cannot be sent beside 'Authorization: Basic'. Send one.")
                    .exception();
        }
        String[] pair = basic(authorization.substring(BASIC.length()).strip());
        if (pair.length != 2) {
            return List.of();
        }
        String id = requireNonNullElse(decode(pair[0]), "");
        return Stream.of(decode(pair[1]), new String(pair[1].getBytes(ISO_8859_1), UTF_8))
                .filter(Objects::nonNull)
                .distinct()
                .map(secret -> new Client(id, Secret.of(secret)))
                .toList();
    }

    private void add(String name, @Nullable String value) {
        if (value == null) {
            throw Refusal.invalid(name, "has a broken percent escape. Encode text as UTF-8, and a percent sign as %25.")
                    .exception();
        }
        if (fields.put(name, value) != null) {
            throw new RefusedException(ErrorCode.INVALID_REQUEST, "'" + name + "' is in the form twice. Keep one.");
        }
    }

    private static String[] basic(String encoded) {
        try {
            return new String(Base64.getDecoder().decode(encoded), ISO_8859_1).split(":", 2);
        } catch (IllegalArgumentException notEncoded) {
            return new String[0];
        }
    }

    private static @Nullable String decode(String raw) {
        return PercentEncoding.decode(raw.replace('+', ' '));
    }
}

package dev.keyward.schemas.spaces;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.input.InputValue;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * One entry of {@code gateway.credentials}: a place in a request where a key may stand.
 *
 * @param name of the header, the scheme of {@code Authorization} or the query parameter
 */
public record KeyForm(Kind kind, String name) {

    public static final KeyForm X_API_KEY = new KeyForm(Kind.HEADER, "X-API-Key");
    public static final KeyForm BEARER = new KeyForm(Kind.SCHEME, "Bearer");
    public static final KeyForm BASIC = new KeyForm(Kind.BASIC, "Basic");

    private static final Pattern WRITTEN =
            Pattern.compile("x-api-key|bearer|basic|(header|scheme|query):[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

    /** Headers that HTTP, a gateway or Keyward gives a meaning. A key in one would be passed on, kept or overwritten. */
    private static final Pattern TAKEN = Pattern.compile(
            "host|connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|cookie|origin|referer|user-agent"
                    + "|forwarded|x-real-ip|x-request-id|(x-)?idempotency-key"
                    + "|(content|proxy|sec|access-control|keyward|x-forwarded|x-original)-.*"
                    + "|x-auth-(kind|owner|key-id|scopes|denied-scopes|plan)",
            Pattern.CASE_INSENSITIVE);

    /** Where the key stands. */
    public enum Kind {
        HEADER,
        SCHEME,
        BASIC,
        QUERY
    }

    /** Reads an entry that a space file has been accepted with. */
    public static KeyForm of(String entry) {
        return switch (entry) {
            case Space.Gateway.X_API_KEY -> X_API_KEY;
            case Space.Gateway.BEARER -> BEARER;
            case "basic" -> BASIC;
            default -> {
                int colon = entry.indexOf(':');
                yield new KeyForm(
                        Kind.valueOf(entry.substring(0, colon).toUpperCase(Locale.ROOT)), entry.substring(colon + 1));
            }
        };
    }

    /** Checks a caller's entry. A form that has a name of its own is stored by that name. */
    static String read(InputValue value) {
        String entry = value.text(
                WRITTEN,
                "x-api-key, bearer, basic, header:NAME, scheme:WORD or query:NAME, where a name has up to 64 letters,"
                        + " digits, ., _ or -");
        KeyForm form = of(entry);
        if (form.kind == Kind.HEADER && TAKEN.matcher(form.name).matches()) {
            throw value.invalid("names a header that has another meaning. Choose one such as header:X-Acme-Key.");
        }
        return switch (entry.toLowerCase(Locale.ROOT)) {
            case "header:x-api-key" -> Space.Gateway.X_API_KEY;
            case "scheme:bearer" -> Space.Gateway.BEARER;
            case "scheme:basic" -> "basic";
            default -> entry;
        };
    }

    /** Whether it is one of the two that a space takes unless it says otherwise. */
    public boolean isDefault() {
        return equals(X_API_KEY) || equals(BEARER);
    }

    /** A key in this form, as it goes into a request. */
    public String with(String secret) {
        return switch (kind) {
            case HEADER -> name + ": " + secret;
            case SCHEME -> "Authorization: " + name + " " + secret;
            case BASIC -> "Authorization: Basic " + Base64.getEncoder().encodeToString((":" + secret).getBytes(UTF_8));
            case QUERY -> "?" + name + "=" + secret;
        };
    }

    /** How to send a key in this form, to follow "Send it as". */
    public String instruction() {
        return kind == Kind.BASIC ? "the password of Basic authentication" : "'" + with("<key>") + "'";
    }
}

package dev.keyward.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.KeyForm;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.tokens.TokenForm;
import dev.keyward.verifier.Credential;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the credentials in {@code X-API-Key} and {@code Authorization: Bearer}. */
public final class PresentedKeys {
    private static final HttpString X_API_KEY = new HttpString("X-API-Key");
    private static final String BEARER = "Bearer";
    private static final Pattern JOINED_BEARERS = Pattern.compile(",\\s*(?=bearer\\s)", Pattern.CASE_INSENSITIVE);

    /** Matches no key, for a space that takes logins but no keys as bearer values. */
    private static final Secret NO_KEY = Secret.of("");

    /** Two are already refused. Reading thousands would let one request without a key hold an I/O thread. */
    private static final int MAX_VALUES = 4;

    private PresentedKeys() {}

    /** Verifies a login token. */
    public interface LoginCheck {
        Credential.Login of(Space space, String token);
    }

    /**
     * The one credential of a request through a gateway, from the headers that the space allows. With both headers,
     * the one with the space's prefix counts, else {@code X-API-Key}.
     */
    public static Credential of(HeaderMap headers, Space space, LoginCheck logins) {
        Space.Gateway gateway = space.gateway();
        String prefix = space.keyPrefix();
        boolean takesBearerKeys = gateway.credentials().contains(Space.Gateway.BEARER);
        List<String> apiKeys = gateway.credentials().contains(Space.Gateway.X_API_KEY)
                ? unjoined(apiKeys(headers), prefix)
                : List.of();
        List<String> bearers = bearers(headers);
        boolean bearsKey = (takesBearerKeys && anyStartsWith(bearers, prefix)) || hasToken(bearers, space);
        if (bearsKey && isOurs(apiKeys, space) && !apiKeys.equals(bearers)) {
            return Credential.Lacking.AMBIGUOUS;
        }
        if (bearsKey || !apiKeys.isEmpty()) {
            return onlyKey(bearsKey ? bearers : apiKeys);
        }
        if (!gateway.acceptLogins() || bearers.isEmpty()) {
            return takesBearerKeys && !bearers.isEmpty() ? onlyKey(bearers) : unaccepted(headers, space);
        }
        if (bearers.size() > 1) {
            return Credential.Lacking.AMBIGUOUS;
        }
        String token = bearers.get(0);
        return new Credential.KeyOrLogin(takesBearerKeys ? Secret.of(token) : NO_KEY, () -> logins.of(space, token));
    }

    /**
     * The same for a space with {@code extraForms}. Values with the space's prefix count, wherever they stand. If there is
     * none, {@code X-API-Key} counts, then the extra forms in their order, and last a bearer value.
     */
    public static Credential of(
            HeaderMap headers, String rawQuery, Space space, List<KeyForm> extraForms, LoginCheck logins) {
        String prefix = space.keyPrefix();
        List<String> credentials = space.gateway().credentials();
        List<List<String>> places = new ArrayList<>();
        if (credentials.contains(Space.Gateway.X_API_KEY)) {
            places.add(unjoined(apiKeys(headers), prefix));
        }
        for (KeyForm form : extraForms) {
            places.add(unjoined(KeyForms.valuesIn(form, headers, rawQuery), prefix));
        }
        places.removeIf(List::isEmpty);
        if (places.isEmpty()) {
            return of(headers, space, logins);
        }
        if (credentials.contains(Space.Gateway.BEARER) || hasToken(bearers(headers), space)) {
            places.add(bearers(headers));
        }
        List<String> prefixed = List.of();
        for (List<String> values : places) {
            if (isOurs(values, space)) {
                for (String value : values) {
                    prefixed = withText(prefixed, value);
                }
            }
        }
        return onlyKey(prefixed.isEmpty() ? places.get(0) : prefixed);
    }

    /** The distinct values of {@code Authorization: Bearer}, stripped and not empty. Other schemes are left out. */
    public static List<String> bearers(HeaderMap headers) {
        HeaderValues values = headers.get(Headers.AUTHORIZATION);
        List<String> found = List.of();
        for (int i = 0; values != null && i < values.size(); i++) {
            String value = values.get(i);
            if (value.indexOf(',') < 0) {
                found = with(found, afterScheme(value, BEARER));
            } else {
                for (String part : JOINED_BEARERS.split(value, -1)) {
                    found = with(found, afterScheme(part, BEARER));
                }
            }
        }
        return found;
    }

    /** The distinct values of {@code X-API-Key}, stripped and not empty. */
    public static List<String> apiKeys(HeaderMap headers) {
        HeaderValues values = headers.get(X_API_KEY);
        List<String> found = List.of();
        for (int i = 0; values != null && i < values.size(); i++) {
            found = with(found, values.get(i));
        }
        return found;
    }

    private static Credential onlyKey(List<String> values) {
        return values.size() == 1 ? Credential.keyOrToken(values.get(0)) : Credential.Lacking.AMBIGUOUS;
    }

    /**
     * For a request with no credential in an accepted form. A header that the space does not read may carry its API's own
     * logins, so only a key or an access token counts there.
     */
    private static Credential unaccepted(HeaderMap headers, Space space) {
        HeaderValues authorizations = headers.get(Headers.AUTHORIZATION);
        List<String> values = apiKeys(headers);
        for (int i = 0; authorizations != null && i < Math.min(authorizations.size(), MAX_VALUES); i++) {
            String value = asUtf8(authorizations.get(i)).strip();
            if (value.isEmpty() || value.equalsIgnoreCase(BEARER)) {
                continue;
            }
            if (space.gateway().acceptLogins() || space.gateway().credentials().contains(Space.Gateway.BEARER)) {
                return Credential.Lacking.MISPLACED;
            }
            values = Stream.concat(values.stream(), possibleKeys(value)).toList();
        }
        if (values.isEmpty()) {
            return Credential.Lacking.NONE;
        }
        return isOurs(values, space)
                ? Credential.Lacking.MISPLACED
                : new Credential.Foreign(values.stream().map(Secret::of).toList());
    }

    /** Where clients put a key in {@code Authorization}: alone, after any scheme, or as either half of Basic. */
    private static Stream<String> possibleKeys(String authorization) {
        String[] words = authorization.split("\\s+", 2);
        if (words.length == 2 && words[0].equalsIgnoreCase("Basic")) {
            try {
                return Stream.of(new String(Base64.getDecoder().decode(words[1]), UTF_8).split(":", 2));
            } catch (IllegalArgumentException notEncoded) {
                return Stream.of(words[1]);
            }
        }
        return Stream.of(words[words.length - 1]);
    }

    /** Empty if the value has another scheme. */
    static String afterScheme(String value, String scheme) {
        boolean matches = value.length() > scheme.length()
                && value.regionMatches(true, 0, scheme, 0, scheme.length())
                && Character.isWhitespace(value.charAt(scheme.length()));
        return matches ? value.substring(scheme.length() + 1) : "";
    }

    /** A proxy may join a repeated header with commas. An imported secret may hold one too, so only our own are cut. */
    private static List<String> unjoined(List<String> values, String prefix) {
        if (values.size() != 1 || values.get(0).indexOf(',') < 0) {
            return values;
        }
        List<String> parts = Stream.of(values.get(0).split(",", -1))
                .map(String::strip)
                .distinct()
                .toList();
        return parts.stream().allMatch(part -> part.startsWith(prefix)) ? parts : values;
    }

    private static boolean isOurs(List<String> values, Space space) {
        return anyStartsWith(values, space.keyPrefix()) || hasToken(values, space);
    }

    /** OAuth clients send tokens as bearer values, so a space with tokens takes them there even if it takes no keys there. */
    private static boolean hasToken(List<String> values, Space space) {
        for (int i = 0; space.tokens() != null && i < values.size(); i++) {
            if (TokenForm.matches(values.get(i))) {
                return true;
            }
        }
        return false;
    }

    private static boolean anyStartsWith(List<String> values, String prefix) {
        for (int i = 0; i < values.size(); i++) {
            if (values.get(i).startsWith(prefix)) {
                return true;
            }
        }
        return false;
    }

    static List<String> with(List<String> found, String raw) {
        return withText(found, asUtf8(raw));
    }

    static List<String> withText(List<String> found, String text) {
        String value = text.strip();
        if (value.isEmpty() || found.size() == MAX_VALUES || found.contains(value)) {
            return found;
        }
        return found.isEmpty()
                ? List.of(value)
                : Stream.concat(found.stream(), Stream.of(value)).toList();
    }

    /** A header arrives as one character for each byte, and an imported secret need not be ASCII. */
    private static String asUtf8(String raw) {
        int bits = 0;
        for (int i = 0; i < raw.length(); i++) {
            bits |= raw.charAt(i);
        }
        if (bits < 0x80) {
            return raw;
        }
        byte[] bytes = new byte[raw.length()];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) raw.charAt(i);
        }
        return new String(bytes, UTF_8);
    }
}

package dev.keyward.api.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.spaces.KeyForm;
import dev.keyward.schemas.spaces.Space;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Finds and removes keys in the forms that a space adds to {@code X-API-Key} and {@code Authorization: Bearer}. */
public final class KeyForms {

    private KeyForms() {}

    /** The distinct values in this form, stripped and not empty. {@code rawQuery} is as the client sent it. */
    static List<String> valuesIn(KeyForm form, HeaderMap headers, String rawQuery) {
        List<String> found = List.of();
        if (form.kind() == KeyForm.Kind.QUERY) {
            for (String pair : rawQuery.split("&", -1)) {
                String value = inPair(form, pair);
                found = value == null ? found : PresentedKeys.withText(found, value);
            }
            return found;
        }
        HeaderValues values = headers.get(headerOf(form));
        for (int i = 0; values != null && i < values.size(); i++) {
            String value = inHeader(form, values.get(i));
            found = value == null ? found : PresentedKeys.with(found, value);
        }
        return found;
    }

    /** Removes each header value that stands in one of the forms, whether or not it was the key that counted. */
    public static void removeFrom(HeaderMap headers, List<KeyForm> forms) {
        for (int i = 0; i < forms.size(); i++) {
            KeyForm form = forms.get(i);
            HeaderValues values = form.kind() == KeyForm.Kind.QUERY ? null : headers.get(headerOf(form));
            if (values != null) {
                List<String> kept = values.stream()
                        .filter(value -> inHeader(form, value) == null)
                        .toList();
                headers.remove(values.getHeaderName());
                kept.forEach(value -> headers.add(values.getHeaderName(), value));
            }
        }
    }

    /** The query less the parameters that the forms name. Every other byte stays as it was. */
    public static String queryWithout(String rawQuery, List<KeyForm> forms) {
        if (forms.isEmpty() || rawQuery.isEmpty()) {
            return rawQuery;
        }
        StringJoiner kept = new StringJoiner("&");
        for (String pair : rawQuery.split("&", -1)) {
            if (forms.stream().noneMatch(form -> form.kind() == KeyForm.Kind.QUERY && inPair(form, pair) != null)) {
                kept.add(pair);
            }
        }
        return kept.toString();
    }

    /**
     * Asks for {@code Authorization} in the space's own schemes, since some clients send Basic only when challenged. In
     * one header, Basic first: nginx relays only one, and such clients may read no further.
     */
    public static void challenge(HeaderMap answer, Space.Gateway gateway) {
        List<KeyForm> forms = gateway.keyForms();
        StringJoiner schemes = new StringJoiner(", ");
        if (forms.contains(KeyForm.BASIC)) {
            schemes.add("Basic realm=\"api\"");
        }
        forms.stream()
                .filter(form -> form.kind() == KeyForm.Kind.SCHEME && !form.isDefault())
                .forEach(form -> schemes.add(form.name() + " realm=\"api\""));
        if (schemes.length() > 0) {
            boolean alsoBearer = gateway.acceptLogins() || forms.contains(KeyForm.BEARER);
            answer.put(Headers.WWW_AUTHENTICATE, schemes + (alsoBearer ? ", Bearer realm=\"api\"" : ""));
        }
    }

    private static String headerOf(KeyForm form) {
        return form.kind() == KeyForm.Kind.HEADER ? form.name() : Headers.AUTHORIZATION_STRING;
    }

    /** The key, with one character for each byte; or null if the header's value is in another form. */
    private static @Nullable String inHeader(KeyForm form, String value) {
        if (form.kind() == KeyForm.Kind.HEADER) {
            // A value of Authorization that starts with a scheme is another form, or a login.
            boolean hasScheme = form.name().equalsIgnoreCase(Headers.AUTHORIZATION_STRING)
                    && value.strip().chars().anyMatch(Character::isWhitespace);
            return hasScheme ? null : value;
        }
        String rest = PresentedKeys.afterScheme(value, form.name());
        if (rest.isEmpty()) {
            return null;
        }
        return form.kind() == KeyForm.Kind.BASIC ? inBasic(rest.strip()) : rest;
    }

    private static @Nullable String inBasic(String encoded) {
        try {
            String[] pair = new String(Base64.getDecoder().decode(encoded), ISO_8859_1).split(":", 2);
            return pair.length == 2 && !pair[1].isBlank() ? pair[1] : pair[0];
        } catch (IllegalArgumentException notEncoded) {
            return null;
        }
    }

    /** A plus sign stays one: imported secrets hold it far more often than a space. */
    private static @Nullable String inPair(KeyForm form, String pair) {
        int equals = pair.indexOf('=');
        if (!form.name().equals(PercentEncoding.decode(equals < 0 ? pair : pair.substring(0, equals)))) {
            return null;
        }
        String raw = equals < 0 ? "" : pair.substring(equals + 1);
        return Objects.requireNonNullElse(PercentEncoding.decode(raw), raw);
    }
}

package dev.keyward.schemas.requests;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import java.net.URLDecoder;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@code POST /v1/leaks}.
 *
 * @param url where the secret was found, as the sender says
 */
public record LeakReport(String key, @Nullable String url) {
    private static final int MAX_URL_CHARACTERS = 1_000;
    private static final String HIDDEN = "[secret]";

    /** The end of any secret that Keyward generated, which may be another than the one reported. */
    private static final Pattern OWN_SECRET = Pattern.compile("[a-z2-7]{52,}");

    /** Any text is taken, so that the answer never depends on the key and no report is lost over its address. */
    public static LeakReport read(JsonNode body) {
        InputObject fields = InputObject.of(body, LeakReport.class);
        return new LeakReport(text(fields.required("key")), fields.orNull("url", LeakReport::text));
    }

    public Digest digest() {
        return Secret.of(key).digest();
    }

    /** The address as the history may keep it: cut short, and without the secret, which is often part of it. */
    public @Nullable String urlToKeep() {
        if (url == null || url.isBlank()) {
            return null;
        }
        String secret = key.strip();
        String masked = OWN_SECRET
                .matcher(secret.isEmpty() ? url : url.replace(secret, HIDDEN))
                .replaceAll(HIDDEN);
        String decoded = URLDecoder.decode(
                masked.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
        if (decoded.contains(secret) || OWN_SECRET.matcher(decoded).find()) {
            // The secret is among the escapes.
            return null;
        }
        return masked.codePoints()
                .limit(MAX_URL_CHARACTERS)
                .map(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE ? '?' : c)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    @Override
    public String toString() {
        return "LeakReport[hidden]";
    }

    private static String text(InputValue value) {
        if (!value.json().isTextual()) {
            throw value.invalid("must be text, in quotes.");
        }
        return value.json().textValue();
    }
}

package dev.keyward.api.routing;

import dev.keyward.api.http.QueryLimit;
import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The path and query of a request, each part decoded once. */
public record RequestTarget(List<String> segments, Map<String, String> query) {
    /** Reads a path and a query as they were sent. A trailing slash is ignored. */
    public static RequestTarget parse(String rawPath, String rawQuery) {
        QueryLimit.require(rawQuery);
        String path =
                rawPath.length() > 1 && rawPath.endsWith("/") ? rawPath.substring(0, rawPath.length() - 1) : rawPath;
        return new RequestTarget(
                Stream.of(path.split("/", -1)).map(RequestTarget::decode).toList(), parseQuery(rawQuery));
    }

    /** Reads a query, or the body of a form. As there, a plus sign is a space. */
    public static Map<String, String> parseQuery(String raw) {
        Map<String, String> query = new TreeMap<>();
        for (String pair : raw.split("&", -1)) {
            if (!pair.isEmpty()) {
                String[] parts = pair.replace("+", "%20").split("=", 2);
                String name = decode(parts[0]);
                if (query.put(name, parts.length == 1 ? "" : decode(parts[1])) != null) {
                    throw Refusal.invalid(Redaction.quotable(name), "is in the query twice. Keep one.")
                            .exception();
                }
            }
        }
        return query;
    }

    /** The values of a template's {@code {names}}; null if the path is another. */
    public @Nullable Map<String, String> match(String template) {
        String[] wanted = template.split("/", -1);
        if (wanted.length != segments.size()) {
            return null;
        }
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < wanted.length; i++) {
            if (wanted[i].startsWith("{") && !segments.get(i).isEmpty()) {
                values.put(wanted[i].substring(1, wanted[i].length() - 1), segments.get(i));
            } else if (!wanted[i].equals(segments.get(i))) {
                return null;
            }
        }
        return values;
    }

    private static String decode(String raw) {
        String text = PercentEncoding.decode(raw);
        if (text == null) {
            throw new RefusedException(
                    ErrorCode.INVALID_REQUEST,
                    "The URL has a broken percent escape. Encode text as UTF-8, and a percent sign as %25.");
        }
        return text;
    }
}

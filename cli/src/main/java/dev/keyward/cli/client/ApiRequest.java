package dev.keyward.cli.client;

import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.PercentEncoding;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One request to the API, being put together. It encodes whatever goes into the path and the query. */
public final class ApiRequest {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final String method;
    private final StringBuilder path = new StringBuilder();
    private final Map<String, String> query = new LinkedHashMap<>();
    private final Map<String, String> headers = new LinkedHashMap<>();
    private HttpRequest.BodyPublisher body = HttpRequest.BodyPublishers.noBody();

    private boolean repeatable;

    private ApiRequest(String method) {
        this.method = method;
    }

    public static ApiRequest to(String method, String... segments) {
        return new ApiRequest(method).under(segments);
    }

    public ApiRequest under(String... segments) {
        for (String segment : segments) {
            if (segment.isEmpty()) {
                // An unset shell variable must not turn a call about one thing into a call about all.
                throw new CommandFailure("An id, owner or space is empty. Check the command's arguments.");
            }
            path.append('/').append(PercentEncoding.encodeSegment(segment));
        }
        return this;
    }

    /** Sets a query parameter, unless the value is null. */
    public ApiRequest query(String name, @Nullable Object value) {
        if (value != null) {
            query.put(name, value.toString());
        }
        return this;
    }

    /** As {@link #query}, for a parameter that narrows a list: the server would take an empty one for none. */
    public ApiRequest filter(String name, @Nullable String value) {
        if (value != null && value.isEmpty()) {
            throw new CommandFailure("The filter '" + name + "' is empty. Give it a value, or leave its flag out.");
        }
        return query(name, value);
    }

    public ApiRequest header(String name, @Nullable String value) {
        if (value != null) {
            headers.put(name, value);
        }
        return this;
    }

    /** Sends a record of {@code schemas.requests}. */
    public ApiRequest json(Object content) {
        return body("application/json", Json.bytes(content));
    }

    public ApiRequest body(String contentType, byte[] content) {
        body = HttpRequest.BodyPublishers.ofByteArray(content);
        return header("Content-Type", contentType);
    }

    /** Marks a write that does no harm when sent twice, so that it is sent again if its outcome is unknown. */
    public ApiRequest repeatable() {
        repeatable = true;
        return this;
    }

    public ApiRequest idempotencyKey(String key) {
        return repeatable().header("Idempotency-Key", key);
    }

    @Nullable
    String idempotencyKey() {
        return headers.get("Idempotency-Key");
    }

    boolean isRepeatable() {
        return repeatable;
    }

    HttpRequest.Builder toRequest(URI base) {
        String parameters = query.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + PercentEncoding.encodeSegment(entry.getValue()))
                .collect(Collectors.joining("&"));
        URI uri = URI.create(base.toString() + path + (parameters.isEmpty() ? "" : "?" + parameters));
        HttpRequest.Builder request =
                HttpRequest.newBuilder(uri).method(method, body).timeout(TIMEOUT);
        headers.forEach(request::header);
        return request;
    }
}

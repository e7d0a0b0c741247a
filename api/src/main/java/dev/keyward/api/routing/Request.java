package dev.keyward.api.routing;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.User;
import dev.keyward.api.calls.AnswerNotes;
import dev.keyward.api.calls.Call;
import dev.keyward.api.calls.IdempotencyKey;
import dev.keyward.api.calls.IfMatch;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.documents.StreamedList;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.requests.Query;
import io.undertow.util.HeaderMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** One request to a route, from a caller who has been admitted.  */
public final class Request<C> {

    private final C caller;
    private final RequestOrigin origin;
    private final Route<C> route;
    private final RequestTarget target;
    private final Map<String, String> pathValues;
    private final HeaderMap headers;
    private final byte[] body;
    private final AnswerNotes notes = new AnswerNotes();
    private @Nullable JsonNode json;

    /** Refuses a query parameter that the route does not know. The target must match the route. */
    Request(C caller, RequestOrigin origin, Route<C> route, RequestTarget target, HeaderMap headers, byte[] body) {
        this.caller = caller;
        this.origin = origin;
        this.route = route;
        this.target = target;
        this.pathValues = requireNonNull(target.match(route.path()));
        this.headers = headers;
        this.body = body;
        var unused = InputObject.of(Json.tree(target.query()), route.query());
    }

    /** The request as an operation takes it. */
    public Call<C> call() {
        return new Call<>(caller, origin, IfMatch.parse(header("If-Match")), this::idempotencyKey, notes);
    }

    public String path(String name) {
        return requireNonNull(pathValues.get(name));
    }

    public @Nullable String header(String name) {
        return headers.getFirst(name);
    }

    public JsonNode json() {
        if (json == null) {
            json = Document.parse(body, header("Content-Type"));
        }
        return json;
    }

    /** For a route that takes no body, or an empty object. */
    public void requireNoFields() {
        var unused = InputObject.of(json());
    }

    /** As {@link #json}, for a space file, whose YAML may have aliases. */
    public JsonNode jsonWithAliases() {
        return Document.parseWithAliases(body, header("Content-Type"));
    }

    /** The body as a list in one field, for a route whose bodies are too large for {@link #json}. */
    public StreamedList streamedList(String field, int maxItems) {
        return StreamedList.of(body, header("Content-Type"), field, maxItems);
    }

    /** The line of the body on which a field stands. */
    OptionalInt lineOf(String field) {
        return Document.lineOf(body, header("Content-Type"), field);
    }

    public Query query() {
        return new Query(target.query());
    }

    public PageRequest paging() {
        return PageRequest.read(query());
    }

    /** The id of the key that the path names. */
    public KeyId keyId() {
        return new KeyId(path("id"));
    }

    /** What the operation noted, as headers. */
    Map<String, String> answerHeaders() {
        Map<String, String> noted = new LinkedHashMap<>();
        if (notes.isStale()) {
            noted.put("Keyward-Stale", "true");
        }
        if (notes.isReplayed()) {
            noted.put("Idempotent-Replayed", "true");
        }
        String etag = notes.etag();
        if (etag != null) {
            noted.put("ETag", etag);
        }
        return noted;
    }

    /** A repeat has the same method, URL and body, whatever the body's layout. */
    private @Nullable IdempotencyKey idempotencyKey() {
        String standard = header("Idempotency-Key");
        String other = header("X-Idempotency-Key");
        if (standard != null && other != null && !standard.equals(other)) {
            throw Refusal.invalid("Idempotency-Key", "differs from X-Idempotency-Key. Send one.")
                    .exception();
        }
        String key = standard != null ? standard : other;
        Actor sender = caller instanceof User user ? user.retriesAs() : origin.actor();
        return key == null
                ? null
                : IdempotencyKey.of(key, sender, List.of(route.method(), target.segments(), target.query(), json()));
    }
}

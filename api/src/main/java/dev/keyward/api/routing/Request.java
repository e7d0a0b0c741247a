package dev.keyward.api.routing;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.http.Bodies;
import dev.keyward.api.http.LongList;
import dev.keyward.registry.commands.Origin;
import dev.keyward.registry.queries.Paging;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.input.Fields;
import dev.keyward.schemas.input.Value;
import dev.keyward.schemas.keys.Digest;
import io.undertow.util.HeaderMap;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One request to a route, from a caller who has been admitted. It also collects the headers of the answer. */
public final class Request<C> {
    private static final int DEFAULT_LIMIT = 50;
    private static final int MAX_LIMIT = 500;
    private static final Set<String> MAY_BE_EMPTY = Set.of("cursor", "q", "reason");
    private static final Pattern ETAG = Pattern.compile("(?:W/)?\"?(\\d{1,18})\"?");
    /** A plus sign that was not encoded arrives as a space. */
    private static final Pattern LOST_PLUS = Pattern.compile("(?<=\\d) (?=\\d\\d:\\d\\d$)");

    private final C caller;
    private final Origin origin;
    private final Route<C> route;
    private final Target target;
    private final Map<String, String> pathValues;
    private final HeaderMap headers;
    private final byte[] body;
    private final Map<String, String> answerHeaders = new LinkedHashMap<>();
    private @Nullable JsonNode json;

    /** Refuses a query parameter that the route does not know. The target must match the route. */
    public Request(C caller, Origin origin, Route<C> route, Target target, HeaderMap headers, byte[] body) {
        this.caller = caller;
        this.origin = origin;
        this.route = route;
        this.target = target;
        this.pathValues = requireNonNull(target.match(route.path()));
        this.headers = headers;
        this.body = body;
        var unused = Fields.of(Json.tree(target.query()), route.query().toArray(String[]::new));
    }

    public C caller() {
        return caller;
    }

    public Origin origin() {
        return origin;
    }

    public String path(String name) {
        return requireNonNull(pathValues.get(name));
    }

    public @Nullable String header(String name) {
        return headers.getFirst(name);
    }

    public JsonNode json() {
        if (json == null) {
            json = Bodies.parse(body, header("Content-Type"));
        }
        return json;
    }

    /** As {@link #json}, for a space file, whose YAML may have aliases. */
    public JsonNode jsonWithAliases() {
        return Bodies.parseWithAliases(body, header("Content-Type"));
    }

    /** The body as a list in one field, for a route whose bodies are too large for {@link #json}. */
    public LongList longList(String field, int maxItems) {
        return LongList.of(body, header("Content-Type"), field, maxItems);
    }

    /** The line of the body on which a field stands. */
    public OptionalInt lineOf(String field) {
        return Bodies.lineOf(body, header("Content-Type"), field);
    }

    /** A query parameter as a value to read. An empty filter is refused: a script's unset variable must not select all. */
    public Optional<Value> query(String name) {
        String text = target.query().get(name);
        if (text != null && text.isEmpty() && !MAY_BE_EMPTY.contains(name)) {
            throw Refusal.invalid(name, "is empty. Give it a value, or leave it out.")
                    .exception();
        }
        return text == null || text.isEmpty() ? Optional.empty() : Optional.of(new Value(name, Json.tree(text)));
    }

    public @Nullable Instant queryTime(String name, Function<Value, Instant> reader) {
        return query(name)
                .map(value -> new Value(
                        name, Json.tree(LOST_PLUS.matcher(value.json().asText()).replaceFirst("+"))))
                .map(reader)
                .orElse(null);
    }

    public Paging paging() {
        int limit = query("limit").map(Request::limit).orElse(DEFAULT_LIMIT);
        return new Paging(
                limit, query("cursor").map(value -> value.json().asText()).orElse(null));
    }

    /** The version that {@code If-Match} asks for. A tag that Keyward never gave out matches none. */
    public @Nullable Long ifVersion() {
        String tag = header("If-Match");
        if (tag == null || tag.strip().equals("*")) {
            return null;
        }
        Matcher version = ETAG.matcher(tag.strip());
        return version.matches() ? Long.parseLong(version.group(1)) : -1L;
    }

    /** What makes two requests the same one: the caller, the method, the URL and the body, whatever its layout. */
    public Digest fingerprint() {
        return Digest.of(Json.bytes(List.of(
                origin.actor().kind(),
                origin.actor().id(),
                route.method(),
                target.segments(),
                target.query(),
                sorted(json()))));
    }

    public void answerHeader(String name, String value) {
        answerHeaders.put(name, value);
    }

    public void answerVersion(long version) {
        answerHeader("ETag", "\"" + version + "\"");
    }

    public Map<String, String> answerHeaders() {
        return answerHeaders;
    }

    private static int limit(Value value) {
        String text = value.json().asText();
        return (int)
                new Value(value.path(), text.matches("\\d{1,9}") ? Json.tree(Integer.parseInt(text)) : value.json())
                        .integer(1, MAX_LIMIT);
    }

    private static Object sorted(JsonNode node) {
        if (!node.isObject()) {
            return node.isArray() ? node.valueStream().map(Request::sorted).toList() : node;
        }
        Map<String, Object> fields = new TreeMap<>();
        node.properties().forEach(field -> fields.put(field.getKey(), sorted(field.getValue())));
        return fields;
    }
}

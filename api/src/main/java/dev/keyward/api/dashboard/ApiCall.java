package dev.keyward.api.dashboard;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.dashboard.view.Links;
import dev.keyward.api.dashboard.view.Listing;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.RequestTarget;
import dev.keyward.api.routing.Route;
import dev.keyward.api.routing.Routes;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A call from a page to one of the API's routes, within this process. */
final class ApiCall {
    private static final int PAGE_ITEMS = 50;
    /** How long one page goes on searching. After that the browser shows what there is, and asks for more. */
    private static final Duration SEARCH_TIME = Duration.ofMillis(60);

    /** Sends calls for somebody. */
    interface Sender {
        Answer call(ApiCall call) throws InterruptedException;
    }

    /** A successful answer. {@code version} is its ETag, or empty. */
    record Answer(JsonNode body, String version) {
        <T> T as(Class<T> type) {
            return Json.read(body, type);
        }
    }

    /** Items from one or more pages of a list, and the first page whole. */
    record Found(List<JsonNode> items, @Nullable String cursor, JsonNode firstPage) {
        /** {@code url} is the address of the page, to which the cursor is added. */
        <T> Listing<T> listing(Function<JsonNode, T> view, String url, boolean continued) {
            return new Listing<>(
                    items.stream().map(view).toList(),
                    cursor == null ? null : Links.with(url, "cursor", cursor),
                    cursor != null && items.size() < PAGE_ITEMS,
                    continued);
        }
    }

    private final String method;
    private final List<String> segments = new ArrayList<>(List.of(""));
    private final Map<String, String> query = new TreeMap<>();
    private final HeaderMap headers = new HeaderMap();
    private byte[] body = new byte[0];

    ApiCall(String method, String... path) {
        this.method = method;
        segments.addAll(List.of(path));
    }

    /** How far a write came; null for an end user's. */
    static @Nullable Propagation propagation(JsonNode answer) {
        return answer.has("propagation") ? Json.read(answer.get("propagation"), Propagation.class) : null;
    }

    ApiCall under(String... more) {
        if (List.of(more).contains("")) {
            throw new RefusedException(ErrorCode.NOT_FOUND, "The address names no owner. Choose one from the list.");
        }
        segments.addAll(List.of(more));
        return this;
    }

    /** Sets a parameter, unless the value is empty. */
    ApiCall query(String name, String value) {
        if (!value.isEmpty()) {
            query.put(name, value);
        }
        return this;
    }

    ApiCall json(JsonNode content) {
        body = Json.bytes(content);
        return this;
    }

    /** Each rendering of a form has an idempotency key of its own, so that sending it twice does its work once. */
    ApiCall once(Form form) {
        headers.put(new HttpString("Idempotency-Key"), form.text("once"));
        return this;
    }

    ApiCall ifMatch(String version) {
        headers.put(Headers.IF_MATCH, version);
        return this;
    }

    /** Fills one page, though the API's filtered pages may be short or empty. */
    Found search(Sender sender, String cursor) throws InterruptedException {
        return collect(sender, cursor, PAGE_ITEMS, SEARCH_TIME);
    }

    /** The whole of a list that is known to be short. */
    List<JsonNode> all(Sender sender) throws InterruptedException {
        return collect(sender, "", Integer.MAX_VALUE, Duration.ofDays(1)).items();
    }

    RequestTarget target() {
        return new RequestTarget(segments, query);
    }

    <C> Route<C> routeIn(Routes<C> routes) {
        return requireNonNull(
                routes.find(method, target(), new HeaderMap()), "a page calls a route that does not exist");
    }

    <C> Request<C> toRequest(Route<C> route, C caller, RequestOrigin origin, HeaderMap browsers) {
        if (body.length > route.maxBodyBytes()) {
            throw new RefusedException(
                    ErrorCode.TOO_LARGE, "This may take at most " + route.maxBodyBytes() / 1024 + " KiB. Send less.");
        }
        // Links in an answer must lead to where the browser is.
        Stream.of(Headers.HOST, Headers.X_FORWARDED_PROTO)
                .filter(browsers::contains)
                .forEach(name -> headers.put(name, browsers.getFirst(name)));
        return new Request<>(caller, origin, route, target(), headers, body);
    }

    private Found collect(Sender sender, String start, int wanted, Duration time) throws InterruptedException {
        long endNanos = System.nanoTime() + time.toNanos();
        List<JsonNode> items = new ArrayList<>();
        JsonNode first = null;
        String cursor = start;
        do {
            JsonNode page = sender.call(query("cursor", cursor)
                            .query("limit", Integer.toString(Math.min(500, wanted - items.size()))))
                    .body();
            first = requireNonNullElse(first, page);
            page.path("items").forEach(items::add);
            cursor = page.path("nextCursor").textValue();
        } while (cursor != null && items.size() < wanted && endNanos - System.nanoTime() > 0);
        return new Found(items, cursor, first);
    }
}

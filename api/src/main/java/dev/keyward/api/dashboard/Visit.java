package dev.keyward.api.dashboard;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.Peer;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Actor;
import java.time.Instant;
import java.util.Map;

/** One request from a browser. */
class Visit {
    /** What came with it. {@code path} holds the values of the screen's {@code {names}}. */
    record Arrival(
            Peer peer,
            String requestId,
            boolean https,
            Map<String, String> path,
            Map<String, String> query,
            Form form) {}

    private final Arrival arrival;
    private boolean stale;

    Visit(Arrival arrival) {
        this.arrival = arrival;
    }

    final Peer peer() {
        return arrival.peer();
    }

    final boolean isHttps() {
        return arrival.https();
    }

    final Form form() {
        return arrival.form();
    }

    final String path(String name) {
        return requireNonNull(arrival.path().get(name));
    }

    /** A value of the path or else of the query; empty if there is none. */
    final String parameter(String name) {
        return arrival.path().getOrDefault(name, arrival.query().getOrDefault(name, ""));
    }

    final RequestOrigin origin(Actor actor) {
        return new RequestOrigin(actor, arrival.requestId(), Instant.now());
    }

    /** Whether an answer of the API said that it may lack recent changes. */
    final boolean isStale() {
        return stale;
    }

    /** Runs one of the API's own handlers, for a caller who has been admitted to it. */
    final <C> ApiCall.Answer run(Route<C> route, C caller, Actor actor, ApiCall call) throws InterruptedException {
        Request<C> request = call.toRequest(route, caller, origin(actor), peer().headers());
        JsonNode body = Json.tree(route.handler().answer(request));
        stale |= request.answerHeaders().containsKey("Keyward-Stale");
        return new ApiCall.Answer(body, request.answerHeaders().getOrDefault("ETag", ""));
    }
}

package dev.keyward.api;

import dev.keyward.api.http.AnswerWriter;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.util.Optional;

/** The front of either port. It serves the probes from the first moment, and the rest once it has been opened. */
public final class PortHandler implements HttpHandler {
    /** How a node stands. An empty answer means that all is well. */
    public interface Condition {
        /** What has stopped working, and does not heal. */
        Optional<String> failure();

        /** Why it should get no traffic now. */
        Optional<String> unreadiness();
    }

    private final Condition condition;
    private final HttpHandler metrics;
    private volatile HttpHandler routes = exchange -> {
        throw Refusal.of(ErrorCode.UNAVAILABLE, "This node is starting. Retry, or ask another.")
                .retryAfter(1)
                .exception();
    };

    public PortHandler(Condition condition, HttpHandler metrics) {
        this.condition = condition;
        this.metrics = metrics;
    }

    public void open(HttpHandler handler) {
        routes = handler;
    }

    /** For a node whose roles have nothing but the probes on this port. */
    public void openProbesOnly() {
        routes = exchange -> {
            throw new RefusedException(
                    ErrorCode.NOT_FOUND,
                    "This node has no api role, and serves only /healthz, /readyz and /metrics here. Ask an api node.");
        };
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) throws Exception {
        String uri = exchange.getRequestURI();
        // Lengths are compared first, so a check pays next to nothing for these.
        if (uri.equals("/healthz")) {
            probe(exchange, condition.failure());
        } else if (uri.equals("/readyz")) {
            probe(exchange, condition.failure().or(condition::unreadiness));
        } else if (uri.equals("/metrics")) {
            metrics.handleRequest(exchange);
        } else {
            routes.handleRequest(exchange);
        }
    }

    private static void probe(HttpServerExchange exchange, Optional<String> fault) {
        if (fault.isPresent()) {
            AnswerWriter.refuse(exchange, Refusal.of(ErrorCode.UNAVAILABLE, fault.get()));
        } else {
            AnswerWriter.json(exchange, 200, Json.object().put("status", "ok"));
        }
    }
}

package dev.keyward.api.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.limits.Quota;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The status and body with which a refusal is sent.
 *
 * @param retryAfterSeconds for {@code Retry-After}
 */
public record ErrorAnswer(
        int status, JsonNode body, @Nullable Long retryAfterSeconds) {

    public static ErrorAnswer of(Refusal refusal) {
        int status = refusal.code().status();
        return new ErrorAnswer(
                status,
                envelope(refusal.code().name(), refusal.message(), status, refusal.field()),
                refusal.retryAfterSeconds());
    }

    /** The space's custom error for the refusal's code, if it has one, else the envelope. */
    public static ErrorAnswer of(Refusal refusal, Space space) {
        return of(refusal).replacedBy(space.customError(refusal.code().name()), "");
    }

    /** A refused check, as the gateway routes send it. */
    public static ErrorAnswer of(CheckResult refused, Space space) {
        CheckCode code = refused.code();
        String scope = Objects.requireNonNullElse(refused.missingScope(), "");
        Quota quota = refused.quota();
        return new ErrorAnswer(
                        code.status(),
                        envelope(code.name(), refused.message(), code.status(), null),
                        quota == null ? null : quota.secondsUntilReset(System.currentTimeMillis()))
                .replacedBy(space.customError(code.name()), scope);
    }

    /** Adds the headers that tell the caller what to do next. */
    public void addHeadersTo(HeaderMap headers) {
        if (retryAfterSeconds != null) {
            headers.put(Headers.RETRY_AFTER, retryAfterSeconds);
        }
        if (status == 401) {
            headers.put(Headers.WWW_AUTHENTICATE, "Bearer realm=\"api\"");
        }
    }

    public void send(HttpServerExchange exchange) {
        addHeadersTo(exchange.getResponseHeaders());
        Answers.json(exchange, status, body);
    }

    private static ObjectNode envelope(String code, String message, int status, @Nullable String field) {
        ObjectNode envelope = Json.object();
        ObjectNode error = envelope.putObject("error")
                .put("code", code)
                .put("message", message)
                .put("status", status);
        if (field != null) {
            error.put("field", field);
        }
        return envelope;
    }

    private ErrorAnswer replacedBy(Optional<Space.CustomError> custom, String scope) {
        return custom.map(error -> new ErrorAnswer(error.status(), filled(error.body(), scope), retryAfterSeconds))
                .orElse(this);
    }

    /** Fills in the tree, not its JSON text, so that a quote in a scope cannot break out of its string. */
    private static JsonNode filled(JsonNode template, String scope) {
        if (template.isObject()) {
            ObjectNode object = Json.object();
            template.properties().forEach(field -> object.set(field.getKey(), filled(field.getValue(), scope)));
            return object;
        }
        if (template.isArray()) {
            ArrayNode array = Json.mapper().createArrayNode();
            template.forEach(item -> array.add(filled(item, scope)));
            return array;
        }
        return template.isTextual() ? TextNode.valueOf(template.textValue().replace("{scope}", scope)) : template;
    }
}

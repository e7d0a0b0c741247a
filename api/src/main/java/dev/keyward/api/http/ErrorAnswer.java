package dev.keyward.api.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.keyward.schemas.answers.ErrorEnvelope;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.limits.LimitStatus;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The status and body with which a refusal is sent.
 *
 * @param body an {@link ErrorEnvelope}, or a space's own JSON
 * @param retryAfterSeconds for {@code Retry-After}
 */
public record ErrorAnswer(int status, Object body, @Nullable Long retryAfterSeconds) {

    /** The bodies of the checks' refusals that say no more than their code. A flood of bad keys gets little else. */
    private static final Map<ErrorEnvelope, byte[]> WRITTEN = Stream.of(CheckCode.values())
            .map(code -> envelope(code, code.message()))
            .collect(Collectors.toMap(envelope -> envelope, Json::bytes));

    public static ErrorAnswer of(Refusal refusal) {
        return atLine(refusal, null);
    }

    /** {@code line} is where the field at fault stands in the request's body. */
    public static ErrorAnswer atLine(Refusal refusal, @Nullable Integer line) {
        return new ErrorAnswer(refusal.code().status(), ErrorEnvelope.of(refusal, line), refusal.retryAfterSeconds());
    }

    /** The space's custom error for the refusal's code, if it has one, else the envelope. */
    public static ErrorAnswer of(Refusal refusal, Space space) {
        return of(refusal).replacedBy(space.customError(refusal.code().name()), "");
    }

    /** A refused check, as the gateway routes send it. */
    public static ErrorAnswer of(CheckResult refused, Space space) {
        CheckCode code = refused.code();
        String scope = Objects.requireNonNullElse(refused.missingScope(), "");
        LimitStatus quota = refused.quota();
        return new ErrorAnswer(
                        code.status(),
                        envelope(code, refused.message()),
                        quota == null ? null : quota.secondsUntilReset(System.currentTimeMillis()))
                .replacedBy(space.customError(code.name()), scope);
    }

    /** Its text for people. A space's own body has one only if a field of it is named {@code message}. */
    public Optional<String> message() {
        return body instanceof ErrorEnvelope envelope
                ? Optional.of(envelope.error().message())
                : Optional.ofNullable(((JsonNode) body).findPath("message").textValue());
    }

    /** Adds the headers that tell the caller what to do next. */
    public void addHeadersTo(HeaderMap headers) {
        if (retryAfterSeconds != null) {
            headers.put(Headers.RETRY_AFTER, retryAfterSeconds);
        }
        if (status == 401 && !headers.contains(Headers.WWW_AUTHENTICATE)) {
            headers.put(Headers.WWW_AUTHENTICATE, "Bearer realm=\"api\"");
        }
    }

    public void send(HttpServerExchange exchange) {
        addHeadersTo(exchange.getResponseHeaders());
        byte[] written = body instanceof ErrorEnvelope envelope ? WRITTEN.get(envelope) : null;
        AnswerWriter.writtenJson(exchange, status, written != null ? written : Json.bytes(body));
    }

    private static ErrorEnvelope envelope(CheckCode code, String message) {
        return new ErrorEnvelope(new ErrorEnvelope.Detail(code.name(), message, code.status(), null, null));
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

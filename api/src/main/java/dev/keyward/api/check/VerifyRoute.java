package dev.keyward.api.check;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.BodyReader;
import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.requests.VerifyRequest;
import dev.keyward.schemas.spaces.Scopes;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Verifier;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** {@code POST /verify}: a service asks about a key, and gets 200 whether it is valid or not. */
final class VerifyRoute {
    private static final int MAX_BODY_BYTES = 64 * 1024;

    private static final int SMALL_BODY_BYTES = 4 * 1024;
    private static final int MAX_LARGE_BODIES = 512;
    private static final List<String> FIELDS = InputObject.namesOf(VerifyRequest.class);

    private final Verifier verifier;
    private final Semaphore largeBodies = new Semaphore(MAX_LARGE_BODIES);

    VerifyRoute(Verifier verifier) {
        this.verifier = verifier;
    }

    void answer(HttpServerExchange exchange, String space) {
        if (!exchange.getRequestMethod().equals(Methods.POST)) {
            exchange.getResponseHeaders().put(Headers.ALLOW, "POST");
            throw new RefusedException(
                    ErrorCode.METHOD_NOT_ALLOWED, "This route takes POST, with a body such as {\"key\": \"...\"}.");
        }
        Consumer<byte[]> answer = body -> {
            JsonNode question =
                    Document.parse(body, exchange.getRequestHeaders().getFirst(Headers.CONTENT_TYPE));
            CheckResult result = verifier.check(read(space, question));
            AnswerWriter.rateLimitHeaders(exchange, result.quota());
            AnswerWriter.creditsHeader(exchange.getResponseHeaders(), result);
            exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, "application/json");
            ErrorAnswer refusal = result.isValid()
                    ? null
                    : ErrorAnswer.of(result, verifier.space(space).file());
            exchange.getResponseSender().send(ByteBuffer.wrap(VerifyAnswerWriter.write(result, refusal)));
        };
        long length = exchange.getRequestContentLength();
        if (length < 0 || length > SMALL_BODY_BYTES) {
            BodyReader.readGrowing(exchange, SMALL_BODY_BYTES, MAX_BODY_BYTES, () -> admitLargeBody(exchange), answer);
        } else {
            BodyReader.read(exchange, MAX_BODY_BYTES, answer);
        }
    }

    /** Bounds the memory that callers with no credential can hold. A small body needs no place, however it is sent. */
    private void admitLargeBody(HttpServerExchange exchange) {
        if (!largeBodies.tryAcquire()) {
            throw Refusal.of(
                            ErrorCode.UNAVAILABLE, "This node is reading too many large bodies. Retry, or ask another.")
                    .retryAfter(1)
                    .exception();
        }
        exchange.addExchangeCompleteListener((ended, next) -> {
            largeBodies.release();
            next.proceed();
        });
    }

    private static CheckRequest read(String space, JsonNode question) {
        InputObject fields = InputObject.of(question, FIELDS);
        CheckRequest request = CheckRequest.ofKeyOrToken(space, secret(fields.at("key")));
        fields.optional("scopes")
                .ifPresent(scopes -> request.needing(scopes.list(Scopes.MAX_PER_LIST, Scopes::readNameOrPattern)));
        fields.optional("cost").ifPresent(cost -> request.costing(cost.integer(0, CheckRequest.MAX_COST)));
        fields.optional("ip").map(VerifyRoute::address).ifPresent(address -> request.from(() -> address));
        return request;
    }

    /** Empty text, null or no field is a caller who sent no key, which is an answer, not a fault of the service that asks. */
    static String secret(InputValue key) {
        if (key.json().isNull() || key.json().isMissingNode()) {
            return "";
        }
        if (!key.json().isTextual()) {
            throw key.invalid("must be text, in quotes.");
        }
        String text = key.json().textValue().strip();
        if (text.codePointCount(0, text.length()) > Secret.MAX_CHARACTERS && !mayBeJwt(text)) {
            throw key.invalid("may have at most " + Secret.MAX_CHARACTERS + " characters.");
        }
        return text;
    }

    /** A forged token is a caller's bad credential too, whatever its header says. */
    private static boolean mayBeJwt(String text) {
        return text.startsWith("ey") && text.indexOf('.') > 0;
    }

    private static IpAddress address(InputValue ip) {
        IpAddress address = ip.json().isTextual() ? IpAddress.parse(ip.json().textValue()) : null;
        if (address == null) {
            throw ip.invalid("must be one address, such as 203.0.113.10 or 2001:db8::1.");
        }
        return address;
    }
}

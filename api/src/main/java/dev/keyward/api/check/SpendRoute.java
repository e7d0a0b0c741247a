package dev.keyward.api.check;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.BodyReader;
import dev.keyward.schemas.credits.CreditsLeft;
import dev.keyward.schemas.credits.SpendAnswer;
import dev.keyward.schemas.credits.SpendRequest;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.KnownKey;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import org.jspecify.annotations.Nullable;

/** {@code POST /spend}: a service charges a key what it knows only once the work is done. */
final class SpendRoute {
    private static final int MAX_BODY_BYTES = 9 * 1024;

    private final Verifier verifier;
    private final boolean takesIds;

    /** An id is no secret, so it serves only where the check token vouches for the caller. */
    SpendRoute(Verifier verifier, boolean hasCheckToken) {
        this.verifier = verifier;
        this.takesIds = hasCheckToken;
    }

    void answer(HttpServerExchange exchange, String space) {
        if (!exchange.getRequestMethod().equals(Methods.POST)) {
            exchange.getResponseHeaders().put(Headers.ALLOW, "POST");
            throw new RefusedException(
                    ErrorCode.METHOD_NOT_ALLOWED,
                    "This route takes POST, with a body such as {\"key\": \"...\", \"cost\": 20}.");
        }
        BodyReader.read(exchange, MAX_BODY_BYTES, body -> {
            InputObject fields = InputObject.of(
                    Document.parse(body, exchange.getRequestHeaders().getFirst(Headers.CONTENT_TYPE)),
                    SpendRequest.class);
            long cost = fields.required("cost").integer(0, CheckRequest.MAX_LATE_COST);
            CheckResult charged = verifier.spend(space, secret(space, fields), cost);
            KnownKey key = requireNonNull(charged.known());
            AnswerWriter.creditsHeader(exchange.getResponseHeaders(), charged);
            AnswerWriter.json(
                    exchange,
                    200,
                    new SpendAnswer(
                            key.id().value(),
                            key.owner(),
                            cost,
                            charged.hasCredits() ? new CreditsLeft(charged.credits()) : null));
        });
    }

    private @Nullable Digest secret(String space, InputObject fields) {
        if (fields.optional("key").isPresent() == fields.optional("keyId").isPresent()) {
            throw fields.at("key").invalid("or 'keyId' is required, and only one of them.");
        }
        if (fields.optional("key").isPresent()) {
            return verifier.digestToCharge(space, Secret.of(VerifyRoute.secret(fields.at("key"))));
        }
        if (!takesIds) {
            throw fields.at("keyId").invalid("serves only where KEYWARD_CHECK_TOKEN is set. Set it, or send 'key'.");
        }
        return verifier.digestOf(space, new KeyId(fields.at("keyId").text(Secret.MAX_CHARACTERS)));
    }
}

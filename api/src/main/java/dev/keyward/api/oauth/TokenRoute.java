package dev.keyward.api.oauth;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.access.Peer;
import dev.keyward.api.calls.CallsPerMinute;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.schemas.tokens.OAuthAnswers;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.KnownKey;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import java.util.function.Function;

/** {@code POST /oauth/token}: the client credentials grant, where a key's id is the client's and its secret the client's secret. */
final class TokenRoute {
    static final String GRANT = "client_credentials";

    private static final int TOKENS_PER_MINUTE = 60;

    private final Verifier verifier;
    private final TokenIssuer issuer;

    /** Not shared with other nodes, so that buying a token writes no count to Kafka. */
    private final CallsPerMinute<KeyId> allowance = new CallsPerMinute<>(TOKENS_PER_MINUTE, System::nanoTime);

    TokenRoute(Verifier verifier, TokenIssuer issuer) {
        this.verifier = verifier;
        this.issuer = issuer;
    }

    /** Runs on a worker. */
    void answer(HttpServerExchange exchange, SpacePolicy space, String issuerUrl, OAuthForm form)
            throws InterruptedException {
        if (!form.required("grant_type").equals(GRANT)) {
            OAuthErrors.badRequest("unsupported_grant_type", "'grant_type' must be " + GRANT + ".")
                    .send(exchange);
            return;
        }
        Peer peer = Peer.of(exchange);
        // Buying is a use of the key, but spends none of its limits or credits: the token's checks do.
        Function<OAuthForm.Client, CheckRequest> check = client -> peer.locate(
                        CheckRequest.ofKey(space.file().id(), client.secret().reveal()), space)
                .costing(0);
        for (OAuthForm.Client client : form.clients()) {
            CheckResult trial = verifier.check(check.apply(client).asTrial());
            KnownKey key = trial.known();
            if (trial.code() == CheckCode.SPACE_DISABLED
                    || (key != null && key.id().value().equals(client.id()))) {
                answer(exchange, space, issuerUrl, form, verifier.check(check.apply(client)));
                return;
            }
        }
        OAuthErrors.invalidClient(
                        exchange,
                        form,
                        "The client is not known. Send a key's id as the client id, and its secret as the client secret.")
                .send(exchange);
    }

    private void answer(
            HttpServerExchange exchange, SpacePolicy space, String issuerUrl, OAuthForm form, CheckResult checked)
            throws InterruptedException {
        if (!checked.isValid()) {
            (checked.code().status() == 401
                            ? OAuthErrors.invalidClient(exchange, form, checked.message())
                            : OAuthErrors.badRequest("unauthorized_client", checked.message()))
                    .send(exchange);
            return;
        }
        StateRecord.OfSecret key = requireNonNull(checked.key());
        allowance
                .take(
                        key.keyId(),
                        "A key may ask for at most " + TOKENS_PER_MINUTE
                                + " tokens a minute. Use each until it expires.")
                .ifPresent(refusal -> {
                    throw refusal.exception();
                });
        EffectiveScopes scopes =
                TokenIssuer.scopesFor(space.file(), requireNonNull(checked.scopes()), form.optional("scope"));
        OAuthAnswers.IssuedToken token = issuer.issue(space, key, scopes, issuerUrl);
        exchange.getResponseHeaders().put(Headers.PRAGMA, "no-cache");
        AnswerWriter.json(exchange, 200, token);
    }
}

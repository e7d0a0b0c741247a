package dev.keyward.api.check;

import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.http.PresentedKeys;
import dev.keyward.api.login.Logins;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Credential;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.KnownKey;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;

/** Answers a gateway: 200 with the caller's identity in headers, or the refusal to pass on. */
final class GatewayRoute {
    private static final HttpString KIND = new HttpString("X-Auth-Kind");
    private static final HttpString OWNER = new HttpString("X-Auth-Owner");
    private static final HttpString KEY_ID = new HttpString("X-Auth-Key-Id");
    private static final HttpString SCOPES = new HttpString("X-Auth-Scopes");
    private static final HttpString DENIED_SCOPES = new HttpString("X-Auth-Denied-Scopes");

    private final Verifier verifier;
    private final GatewayLogins beforeWaiting;
    private final GatewayLogins afterWaiting;
    private final MissingHeaderWarnings omissions = new MissingHeaderWarnings();
    private final ScopeHeaders scopeHeaders = new ScopeHeaders();

    GatewayRoute(Verifier verifier, Logins logins) {
        this.verifier = verifier;
        this.beforeWaiting = new GatewayLogins(logins, true);
        this.afterWaiting = new GatewayLogins(logins, false);
    }

    /** With {@code mayWait}, it may throw {@link GatewayLogins.KeyMissing}, having counted and answered nothing. */
    void answer(
            HttpServerExchange exchange,
            String spaceId,
            GatewayDialect dialect,
            CheckRequest.Forwarded forwarded,
            boolean mayWait) {
        if (!exchange.isRequestComplete()) {
            // A gateway may announce the client's body and not send it. Its next question would be read as that body.
            exchange.setPersistent(false);
        }
        SpacePolicy space = verifier.space(spaceId);
        HeaderMap headers = exchange.getRequestHeaders();
        Credential credential = PresentedKeys.of(headers, space.file(), mayWait ? beforeWaiting : afterWaiting);
        CheckResult result = verifier.check(new CheckRequest(spaceId, credential)
                .through(forwarded)
                .from(() -> ForwardedRequest.client(headers, space.trustedProxies())));
        AnswerWriter.rateLimitHeaders(exchange, result.quota());
        if (result.isValid()) {
            admit(exchange, result);
            return;
        }
        omissions.report(space, dialect, forwarded, headers, result.code());
        if (dialect.isNginx()) {
            NginxRefusals.send(exchange, ErrorAnswer.of(result, space.file()));
        } else {
            ErrorAnswer.of(result, space.file()).send(exchange);
        }
    }

    /** All five headers are always sent: for one that is absent, some gateways keep the client's own. */
    private void admit(HttpServerExchange exchange, CheckResult result) {
        KnownKey key = result.known();
        String owner = result.owner();
        ScopeHeaders.Values scopes = scopeHeaders.of(result.scopes());
        exchange.getResponseHeaders()
                .put(KIND, key != null ? "key" : owner != null ? "user" : "anonymous")
                .put(OWNER, owner == null ? HeaderText.NONE : HeaderText.of(owner))
                .put(KEY_ID, key == null ? HeaderText.NONE : key.id().value())
                .put(SCOPES, scopes.held())
                .put(DENIED_SCOPES, scopes.denied());
        if (exchange.isRequestComplete()) {
            exchange.endExchange();
        } else {
            // Ending the exchange would first wait for the body.
            exchange.getResponseSender().close();
        }
    }
}

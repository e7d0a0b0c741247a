package dev.keyward.api.check;

import dev.keyward.api.login.Logins;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.Verifier;
import io.undertow.server.HttpServerExchange;
import org.jspecify.annotations.Nullable;

/** Answers a gateway: 200 with the caller's identity in headers, or the refusal to pass on. */
final class GatewayRoute {
    private final Verifier verifier;
    private final GatewayCheck check;
    private final MissingHeaderWarnings omissions = new MissingHeaderWarnings();

    GatewayRoute(Verifier verifier, Logins logins) {
        this.verifier = verifier;
        this.check = new GatewayCheck(verifier, logins);
    }

    /** It may leave the answer to {@code retry}, as {@link GatewayCheck#decide} says. */
    void answer(
            HttpServerExchange exchange,
            String spaceId,
            GatewayDialect dialect,
            CheckRequest.Forwarded forwarded,
            @Nullable Runnable retry) {
        if (!exchange.isRequestComplete()) {
            // A gateway may announce the client's body and not send it. Its next question would be read as that body.
            exchange.setPersistent(false);
        }
        GatewayCheck.Decision decision = check.decide(exchange, verifier.space(spaceId), forwarded, retry);
        if (decision == null) {
            return;
        }
        if (decision.result().isValid()) {
            admit(exchange, decision);
            return;
        }
        omissions.report(
                decision.space(),
                dialect,
                forwarded,
                exchange.getRequestHeaders(),
                decision.result().code());
        if (dialect.isNginx()) {
            NginxRefusals.send(exchange, decision.refusal());
        } else {
            decision.refusal().send(exchange);
        }
    }

    private void admit(HttpServerExchange exchange, GatewayCheck.Decision decision) {
        check.putForApi(exchange.getResponseHeaders(), decision);
        if (exchange.isRequestComplete()) {
            exchange.endExchange();
        } else {
            // Ending the exchange would first wait for the body.
            exchange.getResponseSender().close();
        }
    }
}

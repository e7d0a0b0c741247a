package dev.keyward.api.check;

import dev.keyward.api.http.Cors;
import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.login.Logins;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.SpacePolicy;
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
        SpacePolicy space = verifier.space(spaceId);
        if (GatewayCheck.isPreflight(space.file(), forwarded, exchange.getRequestHeaders())) {
            answerPreflight(exchange, space.file(), dialect);
            return;
        }
        GatewayCheck.Decision decision = check.decide(exchange, space, forwarded, retry);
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
        refuse(exchange, dialect, decision.refusal());
    }

    /** Caddy's shipped file and Envoy give a 204 to the client. Traefik and ingress-nginx take it for an admission. */
    private static void answerPreflight(HttpServerExchange exchange, Space space, GatewayDialect dialect) {
        if (!Cors.addPreflightHeaders(space, exchange.getRequestHeaders(), exchange.getResponseHeaders())) {
            refuse(exchange, dialect, ErrorAnswer.of(Cors.OTHER_ORIGIN));
        } else if (dialect == GatewayDialect.NGINX) {
            NginxRefusals.sendNoContent(exchange);
        } else {
            GatewayCheck.putAnonymous(exchange.getResponseHeaders(), space);
            exchange.setStatusCode(204).getResponseSender().close();
        }
    }

    private static void refuse(HttpServerExchange exchange, GatewayDialect dialect, ErrorAnswer refusal) {
        if (dialect.isNginx()) {
            NginxRefusals.send(exchange, refusal);
        } else {
            refusal.send(exchange);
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

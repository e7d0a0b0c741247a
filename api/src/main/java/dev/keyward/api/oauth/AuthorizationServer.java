package dev.keyward.api.oauth;

import dev.keyward.api.access.PublicUrls;
import dev.keyward.api.access.Sealer;
import dev.keyward.api.access.SigningKeyVault;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.routing.Dispatcher;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Workers;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.tokens.OAuthAnswers;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.SpacePolicy;
import dev.keyward.verifier.tokens.TokenCodec;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The OAuth routes of the admin port that need no administrator: tokens, the key set and the metadata. */
public final class AuthorizationServer {
    private static final String WELL_KNOWN = "/.well-known/oauth-authorization-server";
    private static final String ISSUER = "/v1/spaces/([^/]+)/oauth";
    private static final Pattern ROUTE = Pattern.compile(ISSUER + "/(token|jwks)");
    private static final List<String> CLIENT_SECRETS = List.of("client_secret_basic", "client_secret_post");

    private final Verifier verifier;
    private final PublicUrls addresses;
    private final Workers workers;
    private final TokenRoute tokens;
    private final Pattern metadataRoute;

    public AuthorizationServer(
            Verifier verifier, ReadModel reads, Sealer sealer, PublicUrls addresses, Workers workers) {
        this.verifier = verifier;
        this.addresses = addresses;
        this.workers = workers;
        this.tokens = new TokenRoute(verifier, new TokenIssuer(verifier, reads, new SigningKeyVault(sealer)));
        // RFC 8414 puts the whole of the issuer's path after the well-known part.
        this.metadataRoute = Pattern.compile(
                Pattern.quote(WELL_KNOWN) + "(?:" + Pattern.quote(addresses.basePath()) + ")?" + ISSUER);
    }

    /** Answers and returns true if the path is one of its own. */
    public boolean answers(HttpServerExchange exchange) {
        String uri = exchange.getRequestURI();
        boolean wellKnown = uri.startsWith(WELL_KNOWN);
        Matcher route = (wellKnown ? metadataRoute : ROUTE).matcher(uri);
        if (!route.matches()) {
            return false;
        }
        var unused = Dispatcher.identify(exchange);
        AnswerWriter.wordRefusals(exchange, OAuthErrors::of);
        String space = route.group(1);
        if (!wellKnown && route.group(2).equals("token")) {
            OAuthForm.requirePost(exchange);
            workers.runForStranger(exchange, Lane.TOKEN, OAuthForm.MAX_BYTES, body -> issue(exchange, space, body));
        } else {
            requireGet(exchange);
            SpacePolicy issuing = issuing(space);
            AnswerWriter.json(exchange, 200, wellKnown ? metadata(exchange, space) : keySet(issuing));
        }
        return true;
    }

    private void issue(HttpServerExchange exchange, String space, byte[] body) {
        try {
            tokens.answer(
                    exchange,
                    issuing(space),
                    issuer(exchange, space),
                    new OAuthForm(exchange.getRequestHeaders(), body));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RefusedException(ErrorCode.UNAVAILABLE, "This node is stopping. Retry, or ask another.");
        }
    }

    private Map<String, Object> keySet(SpacePolicy space) {
        return Map.of(
                "keys",
                verifier.signingKeys(space).stream().map(TokenCodec::toJwk).toList());
    }

    private OAuthAnswers.Metadata metadata(HttpServerExchange exchange, String space) {
        String issuer = issuer(exchange, space);
        return new OAuthAnswers.Metadata(
                issuer,
                issuer + "/token",
                issuer + "/jwks",
                addresses.check(exchange.getRequestHeaders()::getFirst) + path(space) + "/introspect",
                List.of(TokenRoute.GRANT),
                List.of(),
                CLIENT_SECRETS,
                CLIENT_SECRETS);
    }

    private SpacePolicy issuing(String id) {
        SpacePolicy space = verifier.space(id);
        if (space.file().tokens() == null) {
            throw Refusal.noTokens(id).exception();
        }
        return space;
    }

    private String issuer(HttpServerExchange exchange, String space) {
        return addresses.admin(exchange.getRequestHeaders()::getFirst) + path(space);
    }

    private static String path(String space) {
        return "/v1/spaces/" + space + "/oauth";
    }

    private static void requireGet(HttpServerExchange exchange) {
        HttpString method = exchange.getRequestMethod();
        if (!method.equals(Methods.GET) && !method.equals(Methods.HEAD)) {
            exchange.getResponseHeaders().put(Headers.ALLOW, "GET");
            throw new RefusedException(ErrorCode.METHOD_NOT_ALLOWED, "This path takes GET only.");
        }
    }
}

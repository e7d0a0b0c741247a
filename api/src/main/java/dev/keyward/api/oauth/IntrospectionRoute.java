package dev.keyward.api.oauth;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.check.CheckRoutes;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.BodyReader;
import dev.keyward.api.http.PresentedKeys;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.tokens.OAuthAnswers;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.KnownKey;
import dev.keyward.verifier.tokens.AccessToken;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code POST /oauth/introspect} (RFC 7662): a check of a key or a token, on the I/O thread. */
public final class IntrospectionRoute implements CheckRoutes.SpaceRoute {
    /** Some clients cache an answer until its {@code exp}, so this bounds how long they miss a revocation. */
    private static final int MAX_CACHED_SECONDS = 5;

    private static final int SMALL_BODY_BYTES = 2 * 1024;
    private static final Map<String, Boolean> INACTIVE = Map.of("active", false);

    private final Verifier verifier;
    private final @Nullable Digest checkToken;

    public IntrospectionRoute(Verifier verifier, @Nullable String checkToken) {
        this.verifier = verifier;
        this.checkToken = checkToken == null ? null : Secret.of(checkToken).digest();
    }

    @Override
    public void answer(HttpServerExchange exchange, String space) {
        AnswerWriter.wordRefusals(exchange, OAuthErrors::of);
        try {
            OAuthForm.requirePost(exchange);
            BodyReader.readGrowing(
                    exchange,
                    SMALL_BODY_BYTES,
                    OAuthForm.MAX_BYTES,
                    () -> {},
                    body -> answer(exchange, space, new OAuthForm(exchange.getRequestHeaders(), body)));
        } catch (RefusedException e) {
            AnswerWriter.refuse(exchange, e.refusal());
        }
    }

    private void answer(HttpServerExchange exchange, String space, OAuthForm form) {
        if (checkToken != null
                && presented(exchange.getRequestHeaders(), form)
                        .map(Secret::digest)
                        .noneMatch(checkToken::equals)) {
            OAuthErrors.invalidClient(
                            exchange,
                            form,
                            "The check token is missing or wrong. Send KEYWARD_CHECK_TOKEN as the client secret, or as a bearer token.")
                    .send(exchange);
            return;
        }
        IpAddress address = address(form.optional("ip"));
        long now = Instant.now().getEpochSecond();
        CheckResult result = verifier.check(
                CheckRequest.ofKeyOrToken(space, form.required("token")).from(() -> address));
        AnswerWriter.rateLimitHeaders(exchange, result.quota());
        AnswerWriter.json(exchange, 200, result.isValid() ? describe(result, now) : INACTIVE);
    }

    private static Stream<Secret> presented(HeaderMap headers, OAuthForm form) {
        return Stream.concat(
                Stream.concat(
                                Stream.ofNullable(headers.getLast("Keyward-Token")),
                                PresentedKeys.bearers(headers).stream())
                        .map(Secret::of),
                form.clients().stream().map(OAuthForm.Client::secret));
    }

    private static OAuthAnswers.Active describe(CheckResult valid, long now) {
        KnownKey key = requireNonNull(valid.known());
        EffectiveScopes scopes = requireNonNull(valid.scopes());
        AccessToken token = key.token();
        long until = TokenIssuer.endOf(key.record(), now + MAX_CACHED_SECONDS);
        return new OAuthAnswers.Active(
                true,
                key.owner(),
                key.id().value(),
                String.join(" ", scopes.names()),
                TokenIssuer.deniedScope(scopes),
                TokenIssuer.BEARER,
                token == null ? until : Math.min(until, token.expiresAt()),
                token == null ? null : token.issuedAt(),
                token == null ? null : token.issuer(),
                token == null ? null : token.audience(),
                token == null ? null : token.id());
    }

    private static @Nullable IpAddress address(@Nullable String ip) {
        IpAddress address = ip == null ? null : IpAddress.parse(ip);
        if (ip != null && address == null) {
            throw Refusal.invalid("ip", "must be one address, such as 203.0.113.10 or 2001:db8::1.")
                    .exception();
        }
        return address;
    }
}

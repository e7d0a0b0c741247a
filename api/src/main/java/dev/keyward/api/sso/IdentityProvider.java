package dev.keyward.api.sso;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.claims.UserInfo;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import java.io.IOException;
import java.net.URI;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The code flow of OpenID Connect, with PKCE, a state and a nonce. Nothing is fetched before somebody signs in, so a
 * node starts and serves whether or not the provider does.
 */
public final class IdentityProvider {
    private static final Logger LOG = LoggerFactory.getLogger(IdentityProvider.class);
    private static final Duration METADATA_LIFE = Duration.ofMinutes(5);
    private static final Set<JWSAlgorithm> ALGORITHMS = Stream.concat(
                    JWSAlgorithm.Family.RSA.stream(), JWSAlgorithm.Family.EC.stream())
            .collect(Collectors.toUnmodifiableSet());

    /** What ties the provider's answer to the browser that asked for it. Only that browser may hold it. */
    public record Attempt(String state, String nonce, String verifier, String redirectUri) {
        public static Attempt returningTo(String redirectUri) {
            return new Attempt(
                    new State().getValue(), new Nonce().getValue(), new CodeVerifier().getValue(), redirectUri);
        }

        @Override
        public String toString() {
            return "Attempt[hidden]";
        }
    }

    private record Discovered(OIDCProviderMetadata metadata, Instant until) {}

    private final SsoSettings settings;
    private final ClientID client;
    private final ProviderConnection connection;
    private volatile @Nullable Discovered discovered;

    public IdentityProvider(SsoSettings settings, Map<String, String> environment) {
        this.settings = settings;
        this.client = new ClientID(settings.clientId());
        this.connection = new ProviderConnection(environment);
    }

    public SsoSettings settings() {
        return settings;
    }

    /** Where to send the browser. */
    public URI begin(Attempt attempt) {
        OIDCProviderMetadata provider = metadata();
        // Some providers give groups only under a scope of that name, and others refuse a scope that they lack.
        Scope offered = requireNonNullElse(provider.getScopes(), new Scope("email", "profile"));
        Scope scope = new Scope("openid");
        Stream.of("email", "profile", settings.claim())
                .filter(offered::contains)
                .forEach(scope::add);
        return new AuthenticationRequest.Builder(ResponseType.CODE, scope, client, URI.create(attempt.redirectUri()))
                .endpointURI(provider.getAuthorizationEndpointURI())
                .state(new State(attempt.state()))
                .nonce(new Nonce(attempt.nonce()))
                .codeChallenge(new CodeVerifier(attempt.verifier()), CodeChallengeMethod.S256)
                .build()
                .toURI();
    }

    /** Who has come back. {@code answer} gives the parameters of the redirect, and an empty text for a missing one. */
    public Person finish(Attempt attempt, UnaryOperator<String> answer) {
        if (!MessageDigest.isEqual(
                answer.apply("state").getBytes(UTF_8), attempt.state().getBytes(UTF_8))) {
            throw refused("This answer does not belong to the sign-in that this browser began last.");
        }
        OIDCProviderMetadata provider = metadata();
        String issuer = answer.apply("iss");
        if (issuer.isEmpty()
                ? provider.supportsAuthorizationResponseIssuerParam()
                : !issuer.equals(settings.issuer())) {
            throw refused("This answer is not from the identity provider in --sso-issuer.");
        }
        if (answer.apply("code").isBlank()) {
            throw refused("The identity provider did not sign you in (" + errorName(answer.apply("error")) + ").");
        }
        try {
            OIDCTokens tokens = redeem(provider, attempt, new AuthorizationCode(answer.apply("code")));
            return Person.of(claims(provider, tokens, new Nonce(attempt.nonce())), settings.claim());
        } catch (BadJOSEException | JOSEException e) {
            LOG.warn("An ID token from {} was refused: {}", settings.issuer(), e.getMessage());
            throw refused("The identity provider's ID token is not valid. The server's log says why.");
        } catch (IOException | ParseException | java.text.ParseException e) {
            throw unavailable(e);
        }
    }

    private OIDCTokens redeem(OIDCProviderMetadata provider, Attempt attempt, AuthorizationCode code)
            throws IOException, ParseException {
        Secret secret = new Secret(settings.clientSecret().reveal());
        List<ClientAuthenticationMethod> methods =
                requireNonNullElse(provider.getTokenEndpointAuthMethods(), List.of());
        boolean postOnly = methods.contains(ClientAuthenticationMethod.CLIENT_SECRET_POST)
                && !methods.contains(ClientAuthenticationMethod.CLIENT_SECRET_BASIC);
        TokenRequest request = new TokenRequest.Builder(
                        provider.getTokenEndpointURI(),
                        postOnly ? new ClientSecretPost(client, secret) : new ClientSecretBasic(client, secret),
                        new AuthorizationCodeGrant(
                                code, URI.create(attempt.redirectUri()), new CodeVerifier(attempt.verifier())))
                .build();
        TokenResponse response = OIDCTokenResponseParser.parse(connection.send(request.toHTTPRequest()));
        if (!(response instanceof OIDCTokenResponse success)) {
            String error = errorName(response.toErrorResponse().getErrorObject().getCode());
            throw refused("The identity provider gave no token (" + error + ")."
                    + (error.equals("invalid_client") ? " Check --sso-client-id and KEYWARD_SSO_CLIENT_SECRET." : ""));
        }
        if (success.getOIDCTokens().getIDToken() == null) {
            throw new ParseException("the token endpoint gave no ID token");
        }
        return success.getOIDCTokens();
    }

    /** The keys are fetched for each sign-in, which is rare, so that no withdrawn key is ever trusted. */
    private JsonNode claims(OIDCProviderMetadata provider, OIDCTokens tokens, Nonce nonce)
            throws IOException, ParseException, java.text.ParseException, BadJOSEException, JOSEException {
        JWKSet keys = JWKSet.parse(connection.get(provider.getJWKSetURI()));
        IDTokenClaimsSet identity = new IDTokenValidator(
                        provider.getIssuer(),
                        client,
                        new JWSVerificationKeySelector<>(ALGORITHMS, new ImmutableJWKSet<>(keys)),
                        null)
                .validate(tokens.getIDToken(), nonce);
        ObjectNode claims = Json.read(identity.toJSONString().getBytes(UTF_8), ObjectNode.class);
        boolean complete = !Person.claimAt(claims, settings.claim()).isMissingNode() && claims.has("email");
        if (complete || provider.getUserInfoEndpointURI() == null) {
            return claims;
        }
        HTTPResponse info = connection.send(
                new UserInfoRequest(provider.getUserInfoEndpointURI(), tokens.getAccessToken()).toHTTPRequest());
        info.ensureStatusCode(200);
        UserInfo more = UserInfo.parse(info.getBody());
        if (!more.getSubject().equals(identity.getSubject())) {
            throw new BadJOSEException("its user info is of another subject");
        }
        return Person.joined(claims, Json.read(more.toJSONString().getBytes(UTF_8), ObjectNode.class));
    }

    private OIDCProviderMetadata metadata() {
        Discovered last = discovered;
        if (last != null && Instant.now().isBefore(last.until())) {
            return last.metadata();
        }
        try {
            OIDCProviderMetadata found = OIDCProviderMetadata.parse(connection.get(
                    URI.create(settings.issuer().replaceFirst("/$", "") + "/.well-known/openid-configuration")));
            if (!found.getIssuer().getValue().equals(settings.issuer())) {
                throw new ParseException(
                        "it calls itself " + found.getIssuer() + ", which --sso-issuer must match exactly");
            }
            if (!SsoSettings.isSafe(found.getAuthorizationEndpointURI())
                    || !SsoSettings.isSafe(found.getTokenEndpointURI())) {
                throw new ParseException("it names no HTTPS address for authorization, or none for tokens");
            }
            discovered = new Discovered(found, Instant.now().plus(METADATA_LIFE));
            return found;
        } catch (IOException | ParseException e) {
            throw unavailable(e);
        }
    }

    /** Anyone can write an error into a link, so no sentence of theirs is shown. */
    private static String errorName(@Nullable String code) {
        return code != null && code.matches("[a-z_]{1,40}") ? code : "no reason given";
    }

    private static RefusedException refused(String message) {
        return new RefusedException(ErrorCode.UNAUTHORIZED, message);
    }

    private RefusedException unavailable(Exception cause) {
        LOG.warn("Cannot use the identity provider {}: {}", settings.issuer(), cause.toString());
        return new RefusedException(
                ErrorCode.UNAVAILABLE,
                "The identity provider cannot be used now; the server's log says why. Try again, or sign in with a key.");
    }
}

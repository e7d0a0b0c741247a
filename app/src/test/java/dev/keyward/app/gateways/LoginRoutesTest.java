package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.keyward.api.http.Listener;
import dev.keyward.app.testing.Tokens;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Login tokens fare alike at a gateway, in self-service and on the admin routes. */
class LoginRoutesTest {
    private static final String FILE = """
            keyPrefix: lg_
            login: {issuer: "$ISSUER", audience: api, ownerClaim: team, admin: {claim: scope, value: admin}, %s}
            gateway: {acceptLogins: true}
            """;

    enum Door {
        GATEWAY,
        SELF_SERVICE,
        ADMIN;

        Response send(GuardedApi space, String token) {
            return switch (this) {
                case GATEWAY -> space.ask("/auth", get("/").bearer(token));
                case SELF_SERVICE ->
                    get("/api/v1/api-keys")
                            .bearer(token)
                            .sendTo(space.settings().adminPort());
                case ADMIN ->
                    space.send(
                            Request.post("/keys/lookup", "{'key': 'lg_none'}").bearer(token));
            };
        }
    }

    @ParameterizedTest
    @EnumSource(Door.class)
    void theFirstTokenOfANewKeyPasses(Door door) throws JOSEException {
        AtomicReference<String> published = new AtomicReference<>("{\"keys\": []}");
        try (Listener issuer = Listener.open(
                "127.0.0.1", 0, null, exchange -> exchange.getResponseSender().send(published.get()))) {
            GuardedApi space = GuardedApi.of(FILE.formatted("jwksUrl: 'http://127.0.0.1:" + issuer.port() + "'"));
            ECKey key = new ECKeyGenerator(Curve.P_256).keyID("new").generate();
            published.set(new JWKSet(key).toString());
            JWSObject token = new JWSObject(
                    new JWSHeader.Builder(JWSAlgorithm.ES256).keyID("new").build(),
                    new Payload(Map.of(
                            "iss", space.space().issuer(),
                            "aud", "api",
                            "team", "team-7",
                            "scope", "openid admin",
                            "exp", Instant.now().getEpochSecond() + 3600)));
            token.sign(new ECDSASigner(key));

            // The admin route has read its body, and has looked for the key in it.
            assertThat(door.send(space, token.serialize()).outcome())
                    .isEqualTo(door == Door.ADMIN ? "404 NOT_FOUND" : "200");
        }
    }

    @Test
    void aRefusalNamesItsCause() {
        GuardedApi space = GuardedApi.of(FILE.formatted("secretEnv: KEYWARD_JWT_SECRET"));
        String issuer = space.space().issuer();
        Instant later = Instant.now().plusSeconds(3600);
        Map<String, String> tokens = Map.of(
                "by a last slash", login(space, "iss", issuer + "/"),
                "login.issuer", login(space, "iss", "https://another.example"),
                "login.audience", login(space, "aud", "web"),
                "claim 'team', the space's login.ownerClaim, is missing", login(space, "team", null),
                "must be a whole number, or text", login(space, "team", List.of("a")),
                "has expired", login(space, "exp", 1),
                "'exp' is missing", login(space, "exp", null),
                "'nbf'", login(space, "nbf", later.getEpochSecond()),
                "signature", Tokens.signed("x".repeat(32), issuer, "ada", later, "aud", "api", "team", "a"));

        for (Door door : Door.values()) {
            tokens.forEach((cause, token) -> assertThat(
                            door.send(space, token).expect(401).body())
                    .as("%s", door)
                    .contains(cause));
        }
    }

    @Test
    void aBearerValueThatIsNoTokenMayHaveBeenMeantAsAKey() {
        GuardedApi space = GuardedApi.of(FILE.formatted("secretEnv: KEYWARD_JWT_SECRET"));
        for (String value : List.of("sk-of-another-service", "a.b.c")) {
            Response selfService = get("/api/v1/api-keys")
                    .bearer(value)
                    .header("Keyward-Space", space.id())
                    .sendTo(space.settings().adminPort());

            assertThat(Door.GATEWAY.send(space, value).expect(401).body())
                    .contains("INVALID_LOGIN", "API key", "'lg_'")
                    .doesNotContain(value);
            assertThat(selfService.expect(401).body()).contains("managing key", "'lg_'");
        }
    }

    private static String login(GuardedApi space, String claim, Object value) {
        return space.login(
                "ada", Stream.of("aud", "api", "team", "team-7", claim, value).toArray());
    }
}

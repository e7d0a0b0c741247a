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
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.Tokens;
import dev.keyward.schemas.codec.PercentEncoding;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SeveralIssuersTest {
    private static final String ONE = """
            keyPrefix: si_
            gateway: {acceptLogins: true}
            login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET, admin: {claim: role, value: admin}}
            """;
    private static final String TWO = ONE + """
            extraLogins: [{issuer: "$ISSUER/partner", secretEnv: KEYWARD_JWT_SECRET, ownerPrefix: "partner:"}]
            """;

    @Test
    void twoIssuersUsersOfOneNameAreTwoOwners() {
        GuardedApi space = GuardedApi.of(TWO);
        String own = space.login("ada");
        String partners = partner(space, "ada");

        Answer key = keysOf(partners).post("", "{'name': 'a'}").expect(201);

        assertThat(List.of(owner(space, own), owner(space, partners), owner(space, key.secret())))
                .containsExactly("ada", "partner:ada", "partner:ada");
        assertThat(keysOf(own).get("").each("/id")).isEmpty();
        keysOf(own).delete("/" + key.id()).expect(404);
        keysOf(space.login("partner:ada")).get("").expect(401);
        assertThat(space.space().eventTypes("?actor=partner:ada")).containsExactly("key.created");
        // The first section's admin claim means nothing in the partner's tokens.
        assertThat(space.send(get("/keys").bearer(partner(space, "ada", "role", "admin")))
                        .status())
                .isIn(401, 403);

        space.apply(ONE);
        assertThat(space.ask("/auth", get("/").bearer(partners)).outcome()).isEqualTo("401 INVALID_LOGIN");
    }

    @Test
    void onlyWhoMayChangeLoginMayAddAnIssuer() {
        GuardedApi space = GuardedApi.of(ONE);
        space.key("partner:ada", "");
        Request put = Request.of("PUT", "")
                .body("application/yaml", TWO.replace("$ISSUER", space.space().issuer()));

        for (String credential : List.of(
                space.login("ada", "role", "admin"),
                TestNode.shared().adminKey("configure:" + space.id()).secret())) {
            assertThat(space.send(put.bearer(credential)).outcome()).isEqualTo("403 FORBIDDEN");
        }
        assertThat(space.asRoot(put).expect(200).json().get("warnings").toString())
                .contains("already start with");
    }

    /** The address is this machine's, but not one for which plain HTTP is taken unasked. */
    @Test
    void anIssuerInsideTheClusterMayUseHttpAndAnotherAudienceClaim() throws JOSEException {
        ECKey key = new ECKeyGenerator(Curve.P_256).generate();
        try (Listener issuer = Listener.open(
                "127.0.0.2", 0, null, exchange -> exchange.getResponseSender().send(new JWKSet(key).toString()))) {
            GuardedApi space = GuardedApi.of(ONE);
            String file = ONE + """
                    extraLogins:
                      - {issuer: "$ISSUER/pool", jwksUrl: "http://127.0.0.2:%d", audience: web, audienceClaim: client_id,
                         ownerPrefix: "pool:", allowHttp: true}
                    """.formatted(issuer.port());
            Response refused = space.asRoot(Request.of("PUT", "")
                    .body("application/yaml", file.replace("allowHttp: true", "allowHttp: false")));
            assertThat(refused.expect(400).body()).contains("extraLogins[0].jwksUrl", "allowHttp");

            space.apply(file);

            assertThat(owner(space, pooled(space, key, "client_id"))).isEqualTo("pool:ada");
            assertThat(keysOf(pooled(space, key, "aud")).get("").expect(401).text())
                    .contains("'client_id'");
            // Each section has its own signing key.
            keysOf(space.login("ada", "iss", space.space().issuer() + "/pool", "client_id", "web"))
                    .get("")
                    .expect(401);
            space.apply(ONE);
        }
    }

    private static String pooled(GuardedApi space, ECKey key, String audienceClaim) throws JOSEException {
        JWSObject token = new JWSObject(
                new JWSHeader(JWSAlgorithm.ES256),
                new Payload(Map.of(
                        "iss",
                        space.space().issuer() + "/pool",
                        "sub",
                        "ada",
                        audienceClaim,
                        "web",
                        "exp",
                        Instant.now().getEpochSecond() + 3600)));
        token.sign(new ECDSASigner(key));
        return token.serialize();
    }

    private static String partner(GuardedApi space, String subject, Object... claims) {
        return Tokens.signed(
                TestNode.JWT_SECRET,
                space.space().issuer() + "/partner",
                subject,
                Instant.now().plusSeconds(3600),
                claims);
    }

    private static String owner(GuardedApi space, String credential) {
        return PercentEncoding.decode(
                space.ask("/auth", get("/").bearer(credential)).expect(200).header("X-Auth-Owner"));
    }

    private static Client keysOf(String credential) {
        return TestNode.shared().anonymous().under("/api/v1/api-keys").as(credential);
    }
}

package dev.keyward.api.login;

import static dev.keyward.api.login.Tokens.NOW;
import static dev.keyward.api.login.Tokens.claims;
import static dev.keyward.api.login.Tokens.signed;
import static dev.keyward.api.login.Tokens.space;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.util.Base64URL;
import dev.keyward.api.http.Pems;
import dev.keyward.api.login.Logins.Login;
import dev.keyward.schemas.spaces.Space;
import java.io.IOException;
import java.security.KeyPair;
import java.security.Signature;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoginsTest {
    private static final String SECRET = "a-secret-that-is-long-enough-for-hs256";
    private static final Space SHARED = space(Map.of("secretEnv", "KEYWARD_JWT_A"));
    private static final KeyPair RSA = Pems.keyPair("RSA", 2048);
    private static final Login USER = new Login("user-1", "user-1", null);

    private Instant now = NOW;
    private final Logins logins = new Logins(
            Map.of("KEYWARD_JWT_A", SECRET, "KEYWARD_JWT_B", SECRET + "b", "KEYWARD_JWT_SHORT", "short"),
            () -> now,
            System::nanoTime);

    @AfterEach
    void close() {
        logins.close();
    }

    @Test
    void aSharedSecretVerifiesOnlyItsOwnTokens() throws Exception {
        String token = hmac(claims());

        assertThat(verify(SHARED, token)).contains(USER);
        assertThat(verify(space(Map.of("secretEnv", "KEYWARD_JWT_B")), token)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "keyward, true",
        "keyward-2031, true",
        "keyward_logins, true",
        "keyward-abcdefghijklmnop, true",
        "keyward_abcdefghijklmnop, false"
    })
    void anIssuerMayNameItsKeyAfterKeywardButNotAsKeywardDoes(String id, boolean isLogin) throws Exception {
        JWSHeader header =
                JWSHeader.parse(Base64URL.encode("{\"kid\":\"" + id + "\",\"typ\":\"JWT\",\"alg\":\"RS256\"}"));
        String token = signed(header, claims("name", "x".repeat(200)), new RSASSASigner(RSA.getPrivate()));

        assertThat(verify(pemSpace(RSA.getPublic()), token).isPresent()).isEqualTo(isLogin);
    }

    @Test
    void changedClaimsBreakTheSignature() throws Exception {
        String token = hmac(claims());
        String changed = token.replace(
                token.split("\\.", -1)[1], claims("sub", "user-2").toBase64URL().toString());

        assertThat(verify(SHARED, token)).isPresent();
        assertThat(verify(SHARED, changed)).isEmpty();
    }

    @Test
    void aPemKeyOrCertificateVerifiesTokensOfItsKind() throws Exception {
        KeyPair ec = Pems.keyPair("EC", 256);
        String byEc =
                signed(new JWSHeader(JWSAlgorithm.ES256), claims(), new ECDSASigner((ECPrivateKey) ec.getPrivate()));

        for (JWSAlgorithm algorithm : List.of(JWSAlgorithm.RS256, JWSAlgorithm.RS512, JWSAlgorithm.PS256)) {
            String byRsa = signed(new JWSHeader(algorithm), claims(), new RSASSASigner(RSA.getPrivate()));
            assertThat(verify(pemSpace(RSA.getPublic()), byRsa)).contains(USER);
            assertThat(verify(pemSpace(ec.getPublic()), byRsa)).isEmpty();
        }
        assertThat(verify(pemSpace(ec.getPublic()), byEc)).contains(USER);
        assertThat(verify(pemSpace(Pems.certificate("id", ec, "id", ec)), byEc)).contains(USER);
        assertThat(verify(pemSpace(Pems.keyPair("EC", 256).getPublic()), byEc)).isEmpty();
    }

    @Test
    void anEd25519KeyVerifiesItsTokens() throws Exception {
        KeyPair pair = Pems.keyPair("Ed25519", 255);
        String content = new JWSHeader(JWSAlgorithm.EdDSA).toBase64URL() + "." + claims().toBase64URL();
        Signature signature = Signature.getInstance("Ed25519");
        signature.initSign(pair.getPrivate());
        signature.update(content.getBytes(UTF_8));
        Space space = pemSpace(pair.getPublic());

        assertThat(verify(space, content + "." + Base64URL.encode(signature.sign())))
                .contains(USER);
        assertThat(verify(space, content + ".AAAA")).isEmpty();
    }

    @Test
    void theKeyFixesTheAlgorithm() throws Exception {
        Space space = pemSpace(RSA.getPublic());
        JWSHeader hs256 = new JWSHeader(JWSAlgorithm.HS256);
        String unsigned = Base64URL.encode("{\"alg\":\"none\"}") + "." + claims().toBase64URL() + ".";

        assertThat(verify(
                        space,
                        signed(hs256, claims(), new MACSigner(space.login().publicKeyPem()))))
                .isEmpty();
        assertThat(verify(
                        space,
                        signed(hs256, claims(), new MACSigner(RSA.getPublic().getEncoded()))))
                .isEmpty();
        assertThat(verify(space, unsigned)).isEmpty();
        assertThat(verify(SHARED, unsigned)).isEmpty();
        assertThat(verify(SHARED, unsigned + "AAAA")).isEmpty();
    }

    @Test
    void aKeyThatTheTokenBringsIsNotUsed() throws Exception {
        KeyPair own = Pems.keyPair("EC", 256);
        JWSHeader header = new JWSHeader.Builder(JWSAlgorithm.ES256)
                .jwk(new ECKey.Builder(Curve.P_256, (ECPublicKey) own.getPublic()).build())
                .build();

        assertThat(verify(
                        pemSpace(Pems.keyPair("EC", 256).getPublic()),
                        signed(header, claims(), new ECDSASigner((ECPrivateKey) own.getPrivate()))))
                .isEmpty();
    }

    @Test
    void claimsThatAreMissingOrNotForHereAndNowAreRefused() throws Exception {
        long second = NOW.getEpochSecond();
        for (Payload claims : List.of(
                claims("exp", null),
                claims("exp", second),
                claims("exp", "tomorrow"),
                claims("nbf", second + 61),
                claims("iss", null),
                claims("iss", Tokens.ISSUER + "/"),
                claims("sub", null),
                claims("sub", ""),
                claims("sub", "x".repeat(256)),
                claims("sub", List.of("user-1")))) {
            assertThat(verify(SHARED, hmac(claims))).as("%s", claims).isEmpty();
        }
        assertThat(verify(SHARED, hmac(claims("nbf", second + 60)))).isPresent();
    }

    @Test
    void anAudienceMustBeNamedWhereTheSpaceHasOne() throws Exception {
        Space space = space(Map.of("secretEnv", "KEYWARD_JWT_A", "audience", "api"));

        assertThat(verify(space, hmac(claims("aud", "api")))).isPresent();
        assertThat(verify(space, hmac(claims("aud", List.of("web", "api"))))).isPresent();
        assertThat(verify(space, hmac(claims("aud", "api2")))).isEmpty();
        assertThat(verify(space, hmac(claims()))).isEmpty();
    }

    @Test
    void aTokenThatWasValidStopsAtItsExpiry() throws Exception {
        String token = hmac(claims());
        now = NOW.plusMillis(599_999);
        assertThat(verify(SHARED, token)).isPresent();

        now = NOW.plusSeconds(600);
        assertThat(verify(SHARED, token)).isEmpty();
    }

    @Test
    void theOwnerComesFromTheClaimThatTheSpaceNames() throws Exception {
        assertThat(ownedBy("team", claims("team", "Дима"))).contains(new Login("user-1", "Дима", null));
        assertThat(ownedBy("team", claims("team", 42, "sub", null))).contains(new Login("42", "42", null));
        assertThat(ownedBy("org.id", claims("org", Map.of("id", "o1"))).map(Login::owner))
                .contains("o1");
        assertThat(ownedBy("https://id.example/team", claims("https://id.example/team", "t"))
                        .map(Login::owner))
                .contains("t");
        assertThat(ownedBy("team", claims())).isEmpty();
    }

    @Test
    void theAdminClaimMustHoldExactlyItsValue() throws Exception {
        assertThat(isAdmin("admin", "admin")).isTrue();
        assertThat(isAdmin("admin", List.of("user", "admin"))).isTrue();
        assertThat(isAdmin(true, true)).isTrue();
        assertThat(isAdmin(1, 1)).isTrue();
        assertThat(isAdmin("admin", "administrator")).isFalse();
        assertThat(isAdmin("admin", null)).isFalse();
        assertThat(isAdmin(true, "true")).isFalse();
        assertThat(isAdmin("1", 1)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "kw_abc", "..", "a.b.c", "e30.e30.e30", "bnVsbA.bnVsbA.AA", "a.b.c.d.e", "é.é.é"})
    void textThatIsNoTokenIsRefused(String text) {
        assertThat(verify(SHARED, text)).isEmpty();
        assertThat(Logins.claimedIssuer(text)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"KEYWARD_JWT_UNSET", "KEYWARD_JWT_SHORT"})
    void aMissingSecretIsAnOutageThatNamesItsVariable(String variable) throws Exception {
        String token = hmac(claims());

        LoginOutcome.Refused refused = (LoginOutcome.Refused) logins.check(space(Map.of("secretEnv", variable)), token);

        assertThat(refused.cause()).isEqualTo(LoginOutcome.Cause.OUTAGE);
        assertThat(refused.message()).contains(variable);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\n\n", "\r"})
    void aSecretThatEndsInALineBreakVerifiesWithItAndWithout(String ending) throws Exception {
        JWSHeader header = new JWSHeader(JWSAlgorithm.HS256);
        try (Logins fromFile = new Logins(Map.of("KEYWARD_JWT_A", SECRET + ending), () -> now, System::nanoTime)) {
            for (String used : List.of(SECRET, SECRET + ending, SECRET + ending.replace("\n", ""))) {
                assertThat(fromFile.check(SHARED, signed(header, claims(), new MACSigner(used))))
                        .isEqualTo(USER);
            }
            assertThat(fromFile.check(SHARED, signed(header, claims(), new MACSigner(SECRET + " "))))
                    .isInstanceOf(LoginOutcome.Refused.class);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            access.shop.web.roles | {'access': {'shop.web': {'roles': ['admin']}}}                  | true
            access.shop.web.roles | {'access': {'shop': {'web': {}}, 'shop.web': {'roles': 'admin'}}} | true
            https://a.example/c.r | {'https://a.example/c': {'r': ['admin']}}                       | true
            access.shop.web.roles | {'access': {'shop.app': {'roles': ['admin']}}}                  | false
            scope                 | {'scope': 'openid admin'}                                       | true
            ext.scp               | {'ext': {'scp': 'admin  email'}}                                | true
            scope                 | {'scope': 'openid admin:read nonadmin'}                         | false
            scope                 | {'scope': ['former admin']}                                     | false
            role                  | {'role': 'former admin'}                                        | false
            roles                 | {'roles': {'admin': {'123': 'shop.example'}}}                   | true
            roles                 | {'roles': [{'user': {}}, {'admin': {}}]}                        | true
            roles                 | {'roles': {'admin': true}}                                      | true
            roles                 | {'roles': {'admin': false}}                                     | false
            roles                 | {'roles': {'admin': null}}                                      | false
            roles                 | {'roles': {'admin': []}}                                        | false
            roles                 | {'roles': {'user': {'admin': {}}, 'other': 'admin'}}            | false
            """)
    void theAdminClaimIsFoundInTheShapesThatIssuersUse(String claim, String held, boolean admin) throws Exception {
        Space space = space(Map.of("secretEnv", "KEYWARD_JWT_A", "admin", Map.of("claim", claim, "value", "admin")));
        Map<String, Object> all = claims().toJSONObject();
        all.putAll(new Payload(held.replace('\'', '"')).toJSONObject());

        assertThat(logins.check(space, hmac(new Payload(all))))
                .isEqualTo(new Login("user-1", "user-1", admin ? space.login().admin() : null));
    }

    @Test
    void aPemThatCouldVerifyNothingIsRefusedWhenTheSpaceIsApplied() throws Exception {
        Logins.requireUsable(pemSpace(RSA.getPublic()));

        assertThatThrownBy(() -> Logins.requireUsable(pemSpace(RSA.getPrivate())))
                .hasMessageContaining("private key");
        assertThatThrownBy(() ->
                        Logins.requireUsable(pemSpace(Pems.keyPair("RSA", 1024).getPublic())))
                .hasMessageContaining("too weak");
        assertThatThrownBy(() -> Logins.requireUsable(space(Map.of("publicKeyPem", "ssh-rsa AAAA"))))
                .hasMessageContaining("BEGIN PUBLIC KEY");
    }

    private Optional<Login> ownedBy(String claim, Payload claims) throws JOSEException {
        return verify(space(Map.of("secretEnv", "KEYWARD_JWT_A", "ownerClaim", claim)), hmac(claims));
    }

    private boolean isAdmin(Object expected, Object held) throws JOSEException {
        Space space = space(Map.of("secretEnv", "KEYWARD_JWT_A", "admin", Map.of("claim", "role", "value", expected)));
        return verify(space, hmac(claims("role", held))).orElseThrow().admin();
    }

    private static Space pemSpace(Object block) throws IOException {
        return space(Map.of("publicKeyPem", Pems.text(block)));
    }

    private static String hmac(Payload claims) throws JOSEException {
        return signed(new JWSHeader(JWSAlgorithm.HS256), claims, new MACSigner(SECRET));
    }

    private Optional<Logins.Login> verify(Space in, String token) {
        return logins.check(in, token) instanceof Logins.Login login ? Optional.of(login) : Optional.empty();
    }
}

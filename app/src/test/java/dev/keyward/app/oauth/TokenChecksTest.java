package dev.keyward.app.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.dashboard.Visitor;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.OAuth;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestProxy;
import dev.keyward.app.testing.TestSpace;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A token stands for its key in every check, and for nothing else. */
class TokenChecksTest {
    private static final String FILE = "keyPrefix: kw_\ntokens: {audience: api}\n";

    private final TestNode node = TestNode.shared();

    @Test
    void everyRouteAndTheProxyTakeItWithTheKeysLimitsAndUsage() {
        TestSpace space = OAuth.space(FILE + "gateway: {credentials: [x-api-key, 'query:key']}");
        Answer key =
                space.create("ada", "'scopes': ['a', 'b']", "'limits': [{'limit': 100, 'windowSeconds': 2678400}]");
        String token = OAuth.buy(space, key, "&scope=a").at("/access_token");

        for (String route : List.of("/auth", "/auth/nginx", "/auth/ingress-nginx", "/auth/envoy/orders")) {
            Answer answer = space.check().as(token).get(route).expect(200);
            assertThat(Stream.of("Kind", "Owner", "Key-Id", "Scopes").map(name -> answer.header("X-Auth-" + name)))
                    .containsExactly("key", "ada", key.id(), "a");
        }
        try (TestProxy proxy = space.proxy()) {
            assertThat(proxy.get("/orders", "Authorization", "Bearer " + token).statusCode())
                    .isEqualTo(200);
            assertThat(proxy.api().lastCall().header("X-Auth-Scopes")).isEqualTo("a");
            assertThat(proxy.api().lastCall().headers().values().toString()).doesNotContain(token);
        }
        assertThat(space.verify(token, "b")).isEqualTo("INSUFFICIENT_SCOPE");
        space.check().as(token).with("X-API-Key", key.secret()).get("/auth").expect(401, "AMBIGUOUS_KEY");
        assertThat(space.check()
                        .post("/verify", "{'key': '" + token + "', 'cost': 60}")
                        .at("/code"))
                .isEqualTo("VALID");
        assertThat(space.check()
                        .post("/verify", "{'key': '" + key.secret() + "', 'cost': 60}")
                        .at("/code"))
                .isEqualTo("RATE_LIMITED");
        await().atMost(TestNode.PATIENCE)
                .until(() ->
                        space.admin().get("/keys/" + key.id() + "/usage").text().contains("INSUFFICIENT_SCOPE"));
    }

    @Test
    void inAFormThatTheSpaceDoesNotReadItDoesNotPassAsAnonymous() {
        TestSpace space = OAuth.space(
                FILE + "gateway: {credentials: ['header:X-Key'], routes: [{path: /open, anonymous: true}]}");
        String token = OAuth.token(space, space.create("ada"));

        try (TestProxy proxy = space.proxy()) {
            assertThat(proxy.get("/open", "X-API-Key", "of-the-api").statusCode())
                    .isEqualTo(200);
            assertThat(proxy.get("/open", "X-API-Key", token).statusCode()).isEqualTo(401);
            assertThat(proxy.get("/open", "Authorization", "Token " + token).statusCode())
                    .isEqualTo(401);
        }
    }

    @Test
    void theDashboardsTryTakesItForNoLogin() {
        TestSpace space = OAuth.space(
                FILE + "login: {issuer: '$ISSUER', secretEnv: KEYWARD_JWT_SECRET}\ngateway: {acceptLogins: true}");
        String token = OAuth.token(space, space.create("ada"));
        space.check().as(token).get("/auth").expect(200);

        Answer trial = Visitor.admin(node, TestNode.ROOT_KEY).post("/spaces/" + space.id() + "/try", "key=" + token);
        assertThat(trial.expect(200).text()).contains("Passes").doesNotContain("As a login");
    }

    @Test
    void whateverReachesTheKeyReachesATokenThatWasSeenBefore() {
        TestSpace space = OAuth.space(FILE);
        Client admin = space.admin();
        Answer key = space.create("ada", "'scopes': ['a', 'b']");
        String path = "/keys/" + key.id();
        String token = OAuth.token(space, key);
        assertThat(space.verify(token, "a", "b")).isEqualTo("VALID");

        admin.patch(path, "{'scopes': ['a', 'c']}").expect(200);
        assertThat(Stream.of("a", "b", "c").map(scope -> space.verify(token, scope)))
                .containsExactly("VALID", "INSUFFICIENT_SCOPE", "INSUFFICIENT_SCOPE");
        admin.patch(path, "{'enabled': false}").expect(200);
        assertThat(space.verify(token)).isEqualTo("DISABLED");
        admin.patch(path, "{'enabled': true, 'allowedIps': ['203.0.113.7']}").expect(200);
        assertThat(space.verify(token)).isEqualTo("IP_NOT_ALLOWED");
        admin.patch(path, "{'allowedIps': null}").expect(200);
        admin.patch("/owners/ada", "{'enabled': false}").expect(200);
        assertThat(space.verify(token)).isEqualTo("OWNER_DISABLED");
        admin.patch("/owners/ada", "{'enabled': true}").expect(200);
        admin.put("", "{'keyPrefix': 'kw_'}").expect(200);
        assertThat(space.verify(token)).isEqualTo("UNKNOWN_KEY");
        admin.put("", "{'keyPrefix': 'kw_', 'tokens': {'audience': 'api', 'typ': 'JWT'}}")
                .expect(200);

        Answer second = admin.post(path + "/rotate", "{'graceSeconds': 300}").expect(200);
        assertThat(space.verify(token)).isEqualTo("VALID");
        assertThat(OAuth.buy(space, key, "").json().get("expires_in").asInt()).isLessThanOrEqualTo(300);
        String ofSecond = OAuth.token(space, second);
        String ofThird = OAuth.token(space, admin.post(path + "/rotate", "{'graceSeconds': 0}"));
        assertThat(Stream.of(token, ofSecond, ofThird).map(space::verify))
                .containsExactly("REVOKED", "REVOKED", "VALID");
        admin.post("/owners/ada/revoke-keys", "").expect(200);
        assertThat(space.verify(ofThird)).isEqualTo("REVOKED");
    }

    @Test
    void aTokenSpendsItsKeysCreditsAndBuyingOneSpendsNone() {
        TestSpace space = OAuth.space(FILE);
        Answer key = space.create("ada", "'credits': 10");
        String token = OAuth.token(space, key);

        assertThat(space.check().as(token).get("/auth").header("X-Credits-Remaining"))
                .isEqualTo("9");
        assertThat(space.check()
                        .post("/spend", "{'key': '" + token + "', 'cost': 9}")
                        .expect(200)
                        .at("/keyId"))
                .isEqualTo(key.id());
        assertThat(space.verify(token)).isEqualTo("NO_CREDITS");
        space.check().post("/spend", "{'key': '" + token + "A', 'cost': 1}").expect(404);
    }

    @Test
    void aTokenExpires() {
        TestSpace space = OAuth.space("keyPrefix: kw_\ntokens: {audience: api, lifetimeSeconds: 1}");
        String token = OAuth.token(space, space.create("ada"));

        await().atMost(TestNode.PATIENCE).until(() -> space.verify(token).equals("EXPIRED"));

        assertThat(space.check().as(token).get("/auth").expect(401, "EXPIRED").text())
                .contains("access token has expired");
    }

    @Test
    void aTokenOfAnotherSpaceOrAlgorithmIsRefusedAndNoneIsALogin() {
        TestSpace space = OAuth.space(FILE);
        String secret = "the-same-secret-in-two-spaces";
        String issuer = OAuth.client(space).base().toString();
        TestSpace trusting = node.newSpace(FILE + "gateway: {acceptLogins: true}\nlogin: {issuer: '" + issuer
                + "', jwksUrl: '" + issuer + "/jwks', admin: {claim: sub, value: eve}}");
        OAuth.imported(trusting, secret);
        String token = OAuth.post(
                        OAuth.basic(OAuth.client(space), OAuth.imported(space, secret), secret), "/token", OAuth.GRANT)
                .at("/access_token");
        assertThat(space.verify(token)).isEqualTo("VALID");

        assertThat(trusting.verify(token)).isEqualTo("UNKNOWN_KEY");
        trusting.check().as(token).get("/auth").expect(401, "UNKNOWN_KEY");
        trusting.admin().as(token).get("/keys").expect(401);
        node.anonymous().as(token).get("/api/v1/api-keys").expect(401);
        TestSpace logins = OAuth.space(
                FILE + "gateway: {acceptLogins: true}\nlogin: {issuer: '$ISSUER', secretEnv: KEYWARD_JWT_SECRET}");
        assertThat(logins.verify(logins.login("ada"))).isEqualTo("UNKNOWN_KEY");
        assertThat(OAuth.introspect(logins, logins.login("ada")).at("/active")).isEqualTo("false");
        assertThat(logins.check().as(logins.login("ada")).get("/auth").header("X-Auth-Kind"))
                .isEqualTo("user");
        assertThat(logins.check()
                        .as(OAuth.token(logins, logins.create("ada")))
                        .get("/auth")
                        .header("X-Auth-Kind"))
                .isEqualTo("key");

        String rest = token.substring(token.indexOf('.'));
        for (String algorithm : List.of("none", "HS256", "PS256")) {
            for (String header : List.of(
                    OAuth.part(token, 0).toString().replace("RS256", algorithm), "{\"alg\":\"" + algorithm + "\"}")) {
                String forged = Base64.getUrlEncoder().withoutPadding().encodeToString(header.getBytes(UTF_8)) + rest;
                assertThat(space.verify(forged)).isEqualTo("UNKNOWN_KEY");
                space.check()
                        .as(forged.substring(0, forged.lastIndexOf('.') + 1))
                        .get("/auth")
                        .expect(401);
            }
        }
    }

    @Test
    void introspectionIsACheckOfAKeyInAnySpace() {
        TestSpace space = node.newSpace();
        Answer key = space.create("ada", "'scopes': ['a', 'b']", "'limits': [{'limit': 10, 'windowSeconds': 2678400}]");
        String fenced = space.create("ada", "'allowedIps': ['203.0.113.7']").secret();
        long before = Instant.now().getEpochSecond();

        Answer active = OAuth.introspect(space, key.secret() + "&token_type_hint=access_token");

        assertThat(Stream.of("/active", "/sub", "/client_id", "/scope").map(active::at))
                .containsExactly("true", "ada", key.id(), "a b");
        assertThat(active.json().get("exp").asLong())
                .isBetween(before + 5, Instant.now().getEpochSecond() + 5);
        assertThat(active.header("X-RateLimit-Remaining")).isEqualTo("9");
        assertThat(OAuth.introspect(space, fenced + "&ip=203.0.113.7").at("/active"))
                .isEqualTo("true");
        space.admin().delete("/keys/" + key.id()).expect(200);
        assertThat(Stream.of(key.secret(), fenced, "guess")
                        .map(each -> OAuth.introspect(space, each).text()))
                .containsOnly("{\"active\":false}");
        assertThat(Stream.of(
                                OAuth.post(space.check(), "/oauth/introspect", "token="),
                                OAuth.post(space.check(), "/oauth/introspect", "token=a&ip=host"),
                                space.check().get("/oauth/introspect"),
                                OAuth.post(node.space("nowhere").check(), "/oauth/introspect", "token=a"))
                        .map(OAuth::outcome))
                .containsExactly(
                        "400 invalid_request", "400 invalid_request", "405 invalid_request", "404 invalid_request");
    }
}

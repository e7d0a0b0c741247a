package dev.keyward.app.oauth;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.Run;
import dev.keyward.app.dashboard.Visitor;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.OAuth;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Buying tokens, and the keys that sign them. */
class TokenRouteTest {
    private static final String FILE = "keyPrefix: kw_\nwildcards: true\ntokens: {audience: api}\n";

    private final TestNode node = TestNode.shared();

    @Test
    void aKeyBuysATokenThatSaysWhatTheStandardAsksAndHidesItsDigest() {
        TestSpace space = OAuth.space(FILE);
        Answer key = space.create("Дима", "'scopes': ['a', 'docs:*']");
        space.admin()
                .patch("/owners/" + PercentEncoding.encodeSegment("Дима"), "{'deniedScopes': ['docs:secret']}")
                .expect(200);
        List<String> history = space.admin().get("/events?limit=500").each("/id");

        Answer bought = OAuth.buy(space, key, "&ignored=1").expect(200);

        assertThat(List.of(
                        bought.at("/token_type"),
                        bought.at("/expires_in"),
                        bought.at("/scope"),
                        bought.header("Cache-Control"),
                        bought.header("Pragma")))
                .containsExactly("Bearer", "900", "a docs:*", "no-store", "no-cache");
        String token = bought.at("/access_token");
        JsonNode claims = OAuth.part(token, 1);
        assertThat(Stream.of("iss", "aud", "sub", "client_id", "scope", "denied_scope")
                        .map(name -> claims.path(name).asText()))
                .containsExactly(
                        OAuth.client(space).base().toString(), "api", "Дима", key.id(), "a docs:*", "docs:secret");
        assertThat(claims.get("exp").asLong() - claims.get("iat").asLong()).isEqualTo(900);
        assertThat(claims.get("jti"))
                .isNotEqualTo(OAuth.part(OAuth.token(space, key), 1).get("jti"));
        Digest digest = Secret.of(key.secret()).digest();
        assertThat(claims.toString())
                .doesNotContain(
                        key.secret(),
                        digest.toHex(),
                        Base64.getUrlEncoder().encodeToString(digest.toBytes()).substring(0, 20));

        assertThat(OAuth.buy(space, key, "&scope=docs%3Aread+a").at("/scope").split(" ", -1))
                .containsExactlyInAnyOrder("a", "docs:read");
        assertThat(Stream.of("b", "a+b", "docs:secret", "a,b")
                        .map(scope -> OAuth.outcome(OAuth.buy(space, key, "&scope=" + scope))))
                .containsOnly("400 invalid_scope");
        assertThat(space.admin().get("/events?limit=500").each("/id")).isEqualTo(history);
    }

    @Test
    void aScopeBringsWhatItGrantsAndATokenEndsWithItsKey() {
        TestSpace space = OAuth.space(FILE + "scopes: [{name: read}, {name: write, grants: [read]}, {name: pay}]");
        Instant end = Instant.now().plusSeconds(600).truncatedTo(ChronoUnit.SECONDS);
        Answer key = space.create("ada", "'scopes': ['*']", "'expiresAt': '" + end + "'");

        Answer bought = OAuth.buy(space, key, "&scope=write").expect(200);

        assertThat(bought.at("/scope")).isEqualTo("read write");
        assertThat(OAuth.part(bought.at("/access_token"), 1).get("exp").asLong())
                .isEqualTo(end.getEpochSecond());
    }

    @Test
    void everyRefusalHasTheStandardsShape() {
        TestSpace space = OAuth.space(FILE);
        Answer key = space.create("ada");
        Answer disabled = space.create("ada");
        space.admin().patch("/keys/" + disabled.id(), "{'enabled': false}").expect(200);
        Client anyone = OAuth.client(space);
        Client known = OAuth.basic(anyone, key.id(), key.secret());
        String many = IntStream.range(0, 50)
                .mapToObj(i -> "'" + i + "x".repeat(150) + "'")
                .collect(Collectors.joining(","));
        IdentityHashMap<Answer, String> outcomes = new IdentityHashMap<>();
        outcomes.put(OAuth.post(anyone, "/token", OAuth.GRANT), "401 invalid_client");
        outcomes.put(
                OAuth.post(OAuth.basic(anyone, "key_other", key.secret()), "/token", OAuth.GRANT),
                "401 invalid_client");
        outcomes.put(
                OAuth.post(OAuth.basic(anyone, key.id(), OAuth.token(space, key)), "/token", OAuth.GRANT),
                "401 invalid_client");
        outcomes.put(OAuth.post(anyone.with("Authorization", "Basic !"), "/token", OAuth.GRANT), "401 invalid_client");
        outcomes.put(
                OAuth.post(anyone, "/token", OAuth.GRANT + "&client_id=" + key.id() + "&client_secret=no"),
                "400 invalid_client");
        outcomes.put(OAuth.post(known, "/token", OAuth.GRANT + "&client_secret=no"), "400 invalid_request");
        outcomes.put(OAuth.post(known, "/token", "grant_type=password"), "400 unsupported_grant_type");
        outcomes.put(OAuth.post(known, "/token", ""), "400 invalid_request");
        outcomes.put(OAuth.post(known, "/token", OAuth.GRANT + "&" + OAuth.GRANT), "400 invalid_request");
        outcomes.put(OAuth.post(known, "/token", "grant_type=%zz"), "400 invalid_request");
        outcomes.put(OAuth.post(known, "/token", "x".repeat(17_000)), "413 invalid_request");
        outcomes.put(known.with("Content-Type", "application/json").post("/token", "{}"), "400 invalid_request");
        outcomes.put(known.get("/token"), "405 invalid_request");
        outcomes.put(OAuth.buy(space, disabled, ""), "400 unauthorized_client");
        outcomes.put(
                OAuth.buy(space, space.create("ada", "'allowedIps': ['203.0.113.7']"), ""), "400 unauthorized_client");
        outcomes.put(OAuth.buy(space, space.create("ada", "'scopes': [" + many + "]"), ""), "400 invalid_scope");
        outcomes.put(OAuth.buy(node.space(Space.DEFAULT), key, ""), "404 invalid_request");
        outcomes.put(OAuth.client(node.space("nowhere")).get("/jwks"), "404 invalid_request");
        space.admin().delete("/keys/" + key.id()).expect(200);
        outcomes.put(OAuth.buy(space, key, ""), "401 invalid_client");

        outcomes.forEach((answer, outcome) -> {
            assertThat(OAuth.outcome(answer)).as(answer.text()).isEqualTo(outcome);
            assertThat(answer.header("WWW-Authenticate"))
                    .isEqualTo(answer.status() == 401 ? "Basic realm=\"keyward\"" : null);
        });
    }

    @Test
    void anImportedSecretIsTakenEncodedOrAsItIs() {
        TestSpace space = OAuth.space(FILE);
        String secret = "imported+secret/100%25:x";
        String id = OAuth.imported(space, secret);

        for (String sent : List.of(secret, PercentEncoding.encodeSegment(secret))) {
            assertThat(space.verify(OAuth.post(OAuth.basic(OAuth.client(space), id, sent), "/token", OAuth.GRANT)
                            .expect(200)
                            .at("/access_token")))
                    .isEqualTo("VALID");
        }
    }

    @Test
    void buyingHasALimitOfItsOwnForEachKey() {
        TestSpace space = OAuth.space(FILE);
        Answer key = space.create("ada", "'limits': [{'limit': 1, 'windowSeconds': 2678400}]");
        List<Answer> answers =
                Stream.generate(() -> OAuth.buy(space, key, "")).limit(61).toList();

        assertThat(answers.subList(0, 60)).extracting(Answer::status).containsOnly(200);
        assertThat(OAuth.outcome(answers.get(60))).isEqualTo("429 slow_down");
        assertThat(answers.get(60).header("Retry-After")).isNotNull();
        OAuth.buy(space, space.create("ada"), "").expect(200);
        assertThat(space.verify(key.secret())).isEqualTo("VALID");
    }

    @Test
    void aRotationSignsWithAKeyThatWasPublishedAndRefusesNoToken() {
        TestSpace space = OAuth.space(FILE);
        Answer key = space.create("ada");
        String unseen = OAuth.token(space, key);
        JsonNode published = OAuth.client(space).get("/jwks").expect(200).json();
        assertThat(published.at("/keys/0").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder("kty", "kid", "use", "alg", "n", "e");

        Client once = space.admin().with("Idempotency-Key", "once");
        String signing = once.post("/oauth/rotate", "").expect(200).at("/signingKeyId");
        assertThat(once.post("/oauth/rotate", "").at("/signingKeyId")).isEqualTo(signing);

        assertThat(published.findValuesAsText("kid")).startsWith(kid(unseen), signing);
        assertThat(kid(OAuth.token(space, key))).isEqualTo(signing);

        String printed = Run.of(
                        Map.of("KEYWARD_URL", node.adminUrl().toString(), "KEYWARD_ADMIN_KEY", TestNode.ROOT_KEY),
                        "spaces",
                        "rotate-signing-key",
                        space.id())
                .succeeded()
                .out();
        assertThat(printed).contains(kid(OAuth.token(space, key)));
        Visitor admin = Visitor.admin(node, TestNode.ROOT_KEY);
        assertThat(admin.post("/spaces/" + space.id() + "/signing-key", "").status())
                .isLessThan(300);
        String newest = OAuth.token(space, key);
        assertThat(printed).doesNotContain(kid(newest));
        assertThat(admin.get("/spaces/" + space.id()).expect(200).text()).contains("Rotate signing key", kid(newest));
        assertThat(admin.get("/spaces/" + space.id() + "/audit").expect(200).text())
                .contains("They were rotated");

        assertThat(Stream.of(unseen, newest).map(space::verify)).containsOnly("VALID");
        assertThat(OAuth.client(space).get("/jwks").json().findValuesAsText("kid"))
                .hasSize(published.get("keys").size() + 3)
                .contains(kid(unseen));
        node.space(Space.DEFAULT).admin().post("/oauth/rotate", "").expect(404, "NOT_FOUND");
    }

    private static String kid(String token) {
        return OAuth.part(token, 0).get("kid").asText();
    }
}

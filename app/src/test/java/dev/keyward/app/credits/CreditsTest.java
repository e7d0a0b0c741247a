package dev.keyward.app.credits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.spaces.Space;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Balances on one node, through every route that grants, spends or shows them. */
class CreditsTest {
    private static final String FILE = """
            keyPrefix: kw_
            login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET}
            selfService: {manageScope: manage}
            gateway: {acceptLogins: true}
            """;
    private static final String ADA = "/owners/ada/credits";

    private final TestNode node = TestNode.shared();
    private final TestSpace space = node.newSpace(FILE);
    private final Client admin = space.admin();

    @Test
    void anOwnersKeysAndLoginsShareABalanceThatNoNewSecretEscapes() {
        Answer first = space.create("ada");
        assertThat(admin.get(ADA).expect(200).at("/balance")).isEqualTo("null");
        assertThat(verify(first.secret(), 1).json().has("credits")).isFalse();
        assertThat(admin.post(ADA, "{'add': 10}").expect(200).at("/balance")).isEqualTo("10");

        assertThat(verify(first.secret(), 7).at("/credits/remaining")).isEqualTo("3");
        Answer refused = verify(first.secret(), 4);
        assertThat(List.of(refused.at("/code"), refused.at("/status"), refused.at("/credits/remaining")))
                .containsExactly("NO_CREDITS", "402", "3");
        assertThat(auth(space.login("ada")).expect(200).header("X-Credits-Remaining"))
                .isEqualTo("2");
        String rotated = admin.post("/keys/" + first.id() + "/rotate", "{}").secret();
        assertThat(auth(rotated).expect(200).header("X-Credits-Remaining")).isEqualTo("1");
        assertThat(space.verify(space.create("ada").secret())).isEqualTo("VALID");
        assertThat(auth(space.create("ada").secret()).expect(402, "NO_CREDITS").header("Retry-After"))
                .isNull();
        assertThat(admin.get(ADA).at("/balance")).isEqualTo("0");
        assertThat(space.verify(space.create("bob").secret())).isEqualTo("VALID");

        assertThat(admin.post(ADA, "{'set': 5}").at("/balance")).isEqualTo("5");
        assertThat(verify(rotated, 5).at("/credits/remaining")).isEqualTo("0");
        assertThat(admin.delete(ADA).expect(200).at("/balance")).isEqualTo("null");
        assertThat(space.verify(rotated)).isEqualTo("VALID");
        assertThat(admin.post(ADA, "{'add': 2}").at("/balance")).isEqualTo("2");
        assertThat(space.eventTypes("?owner=ada"))
                .containsSubsequence("credits.added", "credits.set", "credits.removed", "credits.added");
        assertThat(admin.get("/events?type=credits.set").at("/items/0/data"))
                .contains("\"amount\":5", "\"kind\":\"root\"");
    }

    @Test
    void concurrentChecksSpendEachCreditOnce() {
        List<String> secrets = List.of(
                space.create("ada").secret(),
                space.create("ada", "'credits': 1000").secret());
        admin.post(ADA, "{'add': 60}").expect(200);

        List<String> codes = IntStream.range(0, 100)
                .parallel()
                .mapToObj(i -> space.verify(secrets.get(i % 2)))
                .toList();

        assertThat(Collections.frequency(codes, "VALID")).isEqualTo(60);
        assertThat(Collections.frequency(codes, "NO_CREDITS")).isEqualTo(40);
    }

    @Test
    void aRefusalSpendsNeitherLimitsNorCredits() {
        String secret = space.create("ada", "'credits': 1", "'limits': [{'limit': 3, 'windowSeconds': 2592000}]")
                .secret();
        String credits = "/keys/" + verify(secret, 0).at("/keyId") + "/credits";

        assertThat(verify(secret, 4).at("/code")).isEqualTo("RATE_LIMITED");
        assertThat(verify(secret, 2).at("/code")).isEqualTo("NO_CREDITS");
        assertThat(admin.post(credits, "{'add': 9}").at("/balance")).isEqualTo("10");
        assertThat(verify(secret, 3).at("/code")).isEqualTo("VALID");
        assertThat(verify(secret, 1).at("/code")).isEqualTo("RATE_LIMITED");
        assertThat(admin.get(credits).at("/balance")).isEqualTo("7");
    }

    @Test
    void aGrantIsMadeOnceAndABadOneNotAtAll() {
        Client once = admin.with("Idempotency-Key", "payment-1");
        once.post(ADA, "{'add': 100}").expect(200);
        space.verify(space.create("ada").secret());
        Answer again = once.post(ADA, "{'add': 100}").expect(200);
        assertThat(List.of(again.at("/balance"), again.header("Idempotent-Replayed")))
                .containsExactly("100", "true");

        for (String body : List.of(
                "{}",
                "{'add': 1, 'set': 1}",
                "{'add': 1.5}",
                "{'add': '1'}",
                "{'set': -1}",
                "{'add': 9007199254740991}",
                "{'add': 9223372036854775808}")) {
            admin.post(ADA, body).expect(400, "INVALID_REQUEST");
        }
        admin.post("/keys/key_aaaaaaaaaaaaaaaaaaaa/credits", "{'add': 1}").expect(404, "NOT_FOUND");
        node.space(Space.ADMIN).admin().post(ADA, "{'add': 1}").expect(400, "INVALID_REQUEST");
        assertThat(admin.delete("/owners/nobody/credits").expect(200).at("/balance"))
                .isEqualTo("null");
        assertThat(admin.post(ADA, "{'add': -100}").at("/balance")).isEqualTo("-1");
    }

    @Test
    void aLateChargePassesEveryBoundAndTheNextTopUpPaysForIt() {
        Answer key = space.create("ada", "'limits': [{'limit': 100, 'windowSeconds': 2592000}]");
        String other = space.create("ada").secret();
        admin.post(ADA, "{'add': 10}").expect(200);

        assertThat(spend(key.secret(), 150).expect(200).at("/credits/remaining"))
                .isEqualTo("-140");
        assertThat(space.verify(key.secret())).isEqualTo("RATE_LIMITED");
        assertThat(verify(other, 0).at("/code")).isEqualTo("NO_CREDITS");
        admin.post("/keys/" + key.id() + "/rotate", "{}").expect(200);
        admin.delete("/keys/" + key.id()).expect(200);
        spend(key.secret(), 5).expect(200);
        assertThat(admin.post(ADA, "{'add': 200}").at("/balance")).isEqualTo("55");

        spend("no-such-secret", 1).expect(404, "NOT_FOUND");
        spend(other, -1).expect(400, "INVALID_REQUEST");
        spend(other, 1_000_000_001).expect(400, "INVALID_REQUEST");
        space.check().post("/spend", "{'keyId': '" + key.id() + "', 'cost': 1}").expect(400, "INVALID_REQUEST");
        assertThat(admin.get(ADA).at("/balance")).isEqualTo("55");
    }

    @Test
    void selfServiceIsFreeAndAKeyWithItsOwnBalanceGetsNoOtherSecret() {
        Answer metered = space.create("ada", "'scopes': ['manage']", "'credits': 0");
        Answer other = space.create("ada", "'scopes': ['manage']");
        admin.post(ADA, "{'set': 3}").expect(200);
        Client own = node.anonymous().as(metered.secret()).under("/api/v1/api-keys");

        assertThat(own.get("/access").expect(200).at("/credits/remaining")).isEqualTo("3");
        own.post("", "{'name': 'way out', 'scopes': ['manage']}").expect(403, "FORBIDDEN");
        own.post("/" + other.id() + "/rotate", "{}").expect(403, "FORBIDDEN");
        assertThat(space.verify(own.post("/" + metered.id() + "/rotate", "{}")
                        .expect(200)
                        .secret()))
                .isEqualTo("NO_CREDITS");
        assertThat(space.eventTypes("?key=" + metered.id()))
                .containsExactly("key.created", "credits.set", "key.rotated");
    }

    @Test
    void importingAgainDoesNotRefill() {
        String rows = "{'keys': [{'owner': 'ada', 'name': 'old', 'key': 'imported-with-credits-1', 'credits': 1}]}";
        assertThat(admin.post("/keys/import", rows).at("/imported")).isEqualTo("1");
        assertThat(space.verify("imported-with-credits-1")).isEqualTo("VALID");

        assertThat(admin.post("/keys/import", rows).at("/unchanged")).isEqualTo("1");
        assertThat(space.verify("imported-with-credits-1")).isEqualTo("NO_CREDITS");
    }

    @Test
    void usageAddsUpEachOwnersKeysLoginsAndLateCharges() {
        // A caller's first count is reported at once, so each has only one.
        verify(space.create("ada").secret(), 20);
        spend(space.create("ada").secret(), 300);
        auth(space.login("ada")).expect(200);
        auth(space.login("=only/logins")).expect(200);
        space.verify(space.create("refused").secret(), "lacking");

        await().atMost(TestNode.PATIENCE)
                .untilAsserted(
                        () -> assertThat(admin.get("/usage/owners").at("/items").replace('"', '\''))
                                .isEqualTo(
                                        "[{'owner':'=only/logins','checks':1,'cost':1},{'owner':'ada','checks':2,'cost':321}]"));
        String cursor = admin.get("/usage/owners?limit=1").at("/nextCursor");
        assertThat(admin.get("/usage/owners?limit=1&cursor=" + cursor).each("/owner"))
                .containsExactly("ada");
        assertThat(admin.get("/usage/owners?to=2020-01-01").each("/owner")).isEmpty();
    }

    private Answer verify(String secret, long cost) {
        return space.check()
                .post("/verify", "{'key': '" + secret + "', 'cost': " + cost + "}")
                .expect(200);
    }

    private Answer spend(String secret, long cost) {
        return space.check().post("/spend", "{'key': '" + secret + "', 'cost': " + cost + "}");
    }

    private Answer auth(String credential) {
        return space.check().as(credential).get("/auth");
    }
}

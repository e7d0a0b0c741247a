package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Plans and quotas, as an operator, a gateway and a customer meet them. */
class PlansTest {
    /** Its months start ten days or more from now, so none ends during a test. */
    private final int cycleDay = LocalDate.now(ZoneOffset.UTC).getDayOfMonth() < 15 ? 28 : 10;

    private static final String FILE = """
            keyPrefix: p_
            timeZone: Asia/Tokyo
            scopes: [{name: search}, {name: reports}, {name: manage}, {name: other}]
            defaultScopes: [search, reports, manage]
            owners: {defaultPlan: free}
            login: {issuer: $ISSUER, secretEnv: KEYWARD_JWT_SECRET}
            selfService: {manageScope: manage}
            plans:
              free: {scopes: [search, manage], maxKeys: 2, limits: [{limit: 3, per: month}]}
              pro: {limits: [{limit: 100, per: month}, {limit: 45, per: month, scope: reports}]}
            gateway:
              acceptLogins: true
              routes:
                - {path: /search, scopes: [search]}
                - {path: /reports, scopes: [reports], cost: 20}
            """;

    private final TestNode node = TestNode.shared();

    @Test
    void oneWriteMovesAnOwnerOrChangesAPlan() {
        TestSpace space = node.newSpace(FILE);
        String key = space.create("ada").secret();
        assertThat(space.verify(key, "reports", "other")).isEqualTo("INSUFFICIENT_SCOPE");
        assertThat(call(space, key, "/reports").expect(403, "NOT_IN_PLAN").text())
                .contains("'reports'");
        Answer free = call(space, key, "/search").expect(200);
        assertThat(List.of(free.header("X-Auth-Plan"), free.header("X-Auth-Scopes")))
                .containsExactly("free", "search manage");

        assertThat(move(space, "pro").at("/plan")).isEqualTo("pro");
        assertThat(space.check()
                        .post("/verify", "{'key': '" + key + "', 'scopes': ['reports']}")
                        .at("/plan"))
                .isEqualTo("pro");

        apply(space, FILE.replace("pro: {", "pro: {scopes: [search], ")).expect(200);
        assertThat(space.verify(key, "reports")).isEqualTo("NOT_IN_PLAN");
    }

    @Test
    void noRouteEscapesAQuota() {
        TestSpace space = node.newSpace(FILE);
        move(space, "free");
        Answer key = space.create("ada");
        IntStream.range(0, 3).forEach(i -> call(space, key.secret(), "/search").expect(200));
        Client own = node.anonymous().as(space.login("ada")).under("/api/v1/api-keys");

        String rotated = own.post("/" + key.id() + "/rotate", "{}").secret();
        String second = own.post("", "{'name': 'More'}").expect(201).secret();
        move(space, "pro");
        assertThat(call(space, second, "/search").header("X-RateLimit-Remaining"))
                .isEqualTo("96");
        move(space, "free");

        for (String credential : List.of(rotated, second, space.login("ada"))) {
            call(space, credential, "/search").expect(429, "RATE_LIMITED");
        }
        own.post("", "{'name': 'Third'}").expect(409, "KEY_LIMIT_REACHED");
        Answer access = own.get("/access").expect(200);
        assertThat(List.of(access.at("/plan"), access.at("/limits/0/per"), access.at("/limits/0/remaining")))
                .containsExactly("free", "month", "0");
        assertThat(Instant.parse(access.at("/limits/0/resetAt")).atZone(ZoneId.of("Asia/Tokyo")))
                .matches(reset -> reset.getDayOfMonth() == cycleDay && reset.getHour() == 0);
    }

    @Test
    void aRoutesCostCountsForKeysAndLoginsAndAgainstItsScope() {
        TestSpace space = node.newSpace(FILE);
        move(space, "pro");
        String key = space.create("ada").secret();

        assertThat(call(space, key, "/reports").header("X-RateLimit-Remaining")).isEqualTo("25");
        assertThat(call(space, space.login("ada"), "/reports").header("X-RateLimit-Remaining"))
                .isEqualTo("5");
        call(space, key, "/reports").expect(429, "RATE_LIMITED");
        assertThat(call(space, key, "/search").header("X-RateLimit-Remaining")).isEqualTo("59");

        space.admin().patch("/owners/ada", "{'limits': []}").expect(200);
        assertThat(call(space, key, "/reports").expect(200).header("X-RateLimit-Remaining"))
                .isNull();
    }

    @Test
    void aKeyWithAQuotaOfItsOwnKeepsItAndCreatesNoKeys() {
        TestSpace space = node.newSpace(FILE);
        move(space, "pro");
        String key =
                space.create("ada", "'limits': [{'limit': 1, 'per': 'month'}]").secret();

        node.anonymous().as(key).post("/api/v1/api-keys", "{'name': 'More'}").expect(403, "FORBIDDEN");
        assertThat(List.of(space.verify(key), space.verify(key))).containsExactly("VALID", "RATE_LIMITED");
    }

    @Test
    void norDoesOneThatHasItsQuotaFromTheSpace() {
        TestSpace space = node.newSpace(FILE + "limits: {perKey: [{limit: 1, per: month}]}\n");
        move(space, "pro");
        Client key = node.anonymous().as(space.create("ada").secret());

        Answer refused = key.post("/api/v1/api-keys", "{'name': 'More'}").expect(403, "FORBIDDEN");
        assertThat(refused.text()).contains("quota of its own");
    }

    @Test
    void aLoginCannotSpellItsWayPastACostOrAScopesLimit() {
        TestSpace space = node.newSpace(FILE);
        String login = space.login("ada");
        for (String path : List.of("/reports;a", "/a/../reports", "/%2e/reports", "/reports#")) {
            call(space, login, path).expect(403, "ROUTE_NOT_ALLOWED");
        }
        call(space, login, "/unlisted?a=;").expect(200);

        apply(space, FILE.replace(", cost: 20", "")).expect(200);
        call(space, login, "/reports;a").expect(200);
        move(space, "pro");
        call(space, login, "/reports;a").expect(403, "ROUTE_NOT_ALLOWED");
    }

    @Test
    void ownersAreListedByPlanAndAPlanInUseStays() {
        TestSpace space = node.newSpace(FILE);
        space.create("bob");
        move(space, "pro");
        space.admin().patch("/owners/cy", "{'plan': 'free'}").expect(200);
        space.admin().patch("/owners/cy", "{'plan': 'gold'}").expect(400, "INVALID_REQUEST");
        space.admin().patch("/owners/cy", "{'cycleDay': 32}").expect(400, "INVALID_REQUEST");
        String withoutPro = FILE.replaceFirst("  pro: .*\n", "");

        assertThat(space.admin().get("/owners?plan=pro").each("/owner")).containsExactly("ada");
        Answer first = space.admin().get("/owners?plan=free&limit=1");
        assertThat(first.each("/owner")).containsExactly("bob");
        assertThat(space.admin()
                        .get("/owners?plan=free&cursor=" + first.at("/nextCursor"))
                        .each("/owner"))
                .containsExactly("cy");
        space.admin().get("/owners?plan=gold").expect(400, "INVALID_REQUEST");
        apply(space, withoutPro).expect(409, "CONFLICT");

        assertThat(space.admin().patch("/owners/ada", "{'plan': null}").at("/plan"))
                .isEqualTo("free");
        apply(space, withoutPro).expect(200);
    }

    @Test
    void theExampleSellsTokens() {
        TestSpace space = node.example("assistant");
        String key = space.create("ada").secret();
        Client gateway = space.check().with("X-API-Key", key).with("X-Forwarded-Method", "POST");

        gateway.with("X-Forwarded-Uri", "/v1/images").get("/auth").expect(403, "NOT_IN_PLAN");
        assertThat(gateway.with("X-Forwarded-Uri", "/v1/chat").get("/auth").header("X-RateLimit-Remaining"))
                .isEqualTo("9900");
        space.check().post("/spend", "{'key': '" + key + "', 'cost': 30000}").expect(200);
        gateway.with("X-Forwarded-Uri", "/v1/chat").get("/auth").expect(429, "RATE_LIMITED");
        move(space, "pro");
        gateway.with("X-Forwarded-Uri", "/v1/images").get("/auth").expect(200);
    }

    private Answer move(TestSpace space, String plan) {
        return space.admin()
                .patch("/owners/ada", "{'plan': '" + plan + "', 'cycleDay': " + cycleDay + "}")
                .expect(200);
    }

    private static Answer apply(TestSpace space, String file) {
        return space.admin()
                .with("Content-Type", "application/yaml")
                .send("PUT", "", file.replace("$ISSUER", space.issuer()));
    }

    private static Answer call(TestSpace space, String credential, String path) {
        return space.check()
                .with("Authorization", "Bearer " + credential)
                .with("X-Forwarded-Method", "GET")
                .with("X-Forwarded-Uri", path)
                .get("/auth");
    }
}

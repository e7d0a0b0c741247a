package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static dev.keyward.app.gateways.Request.post;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.keyward.app.testing.TestNode;
import dev.keyward.schemas.codec.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What must hold behind every shipped configuration. */
@ParameterizedClass
@EnumSource(value = Gateway.Kind.class, mode = EnumSource.Mode.EXCLUDE, names = "PROXY")
class GatewaysTest {
    private static GuardedApi space;
    private static GuardedApi.Key key;
    private static Gateway gateway;

    @Parameter
    Gateway.Kind kind;

    @BeforeAll
    static void createSpace() {
        space = GuardedApi.of("""
                keyPrefix: gw_
                wildcards: true
                selfService: {manageScope: manage}
                gateway:
                  allowPreflight: true
                  routes:
                    - {path: /open/*, anonymous: true}
                    - {path: /admin/*, keys: false}
                    - {methods: [GET], path: /docs/*, scopes: ["docs:read"]}
                    - {methods: [POST], path: /docs, scopes: ["docs:write"]}
                    - {methods: [DELETE], path: /docs/*, scopes: ["docs:delete"]}
                errors:
                  - {codes: [DISABLED], status: 402, body: {message: "Оплатите \\"счёт\\" за $5 {sic}\\n"}}
                """);
        key = space.key("team-7", "'scopes': ['docs:read', 'docs:write']");
    }

    @BeforeParameterizedClassInvocation
    static void start(Gateway.Kind kind) {
        gateway = null;
        gateway = space.behind(kind);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        if (gateway != null) {
            gateway.close();
        }
    }

    @Test
    void theApiLearnsWhoCalls() {
        Response response = gateway.send(get("/docs/1?page=2&q=a%2Fb").bearer(key.secret()));

        assertThat(identity(response)).containsExactly("key", "team-7", key.id(), "docs:read docs:write");
        assertThat(response.text("path")).isEqualTo("/docs/1");
        assertThat(response.text("query")).isEqualTo("page=2&q=a%2Fb");
        assertThat(response.headers().keySet()).noneMatch(name -> name.matches("(?i).*(ratelimit|x-auth).*"));
    }

    @Test
    void aBodyReachesTheApiWholeAndTheNextCheckIsUnharmed() {
        for (int bytes : List.of(10, 2_000_000, 10)) {
            Response response = gateway.send(post("/docs", "x".repeat(bytes)).bearer(key.secret()))
                    .expect(200);

            assertThat(response.text("method")).isEqualTo("POST");
            assertThat(response.json().get("bodyBytes").asInt()).isEqualTo(bytes);
        }
    }

    @Test
    void aKeyWorksHoweverItsHeaderIsSpelled() {
        String k = key.secret();
        for (Request request : List.of(
                get("/docs").header("Authorization", "bearer " + k),
                get("/docs").header("authorization", "BEARER " + k),
                get("/docs").header("Authorization", "Bearer  " + k),
                get("/docs").header("x-api-key", k),
                get("/docs").apiKey("  " + k + " "),
                get("/docs").apiKey(k).apiKey(k),
                get("/docs").apiKey(k).bearer(k),
                get("/docs").apiKey("for-another-service").bearer(k))) {
            assertThat(gateway.outcome(request)).as("%s", request).isEqualTo("200");
        }
    }

    @Test
    void theCarriageReturnOfAKeyReadFromAFileIsDroppedOrRefusedAsBadHttp() {
        String outcome = gateway.outcome(get("/docs").bearer(key.secret() + "\r"));

        assertThat(outcome).isEqualTo(kind == Gateway.Kind.NGINX ? "200" : "400");
    }

    @Test
    void twoDifferentKeysAreAmbiguous() {
        String other = space.key("team-8", "'scopes': ['docs:read']").secret();

        assertThat(gateway.outcome(get("/docs").apiKey(key.secret()).apiKey(other)))
                .isEqualTo("401 AMBIGUOUS_KEY");
        assertThat(gateway.outcome(get("/docs").apiKey(key.secret()).bearer(other)))
                .isEqualTo("401 AMBIGUOUS_KEY");
    }

    @Test
    void aRefusalKeepsItsStatusHeadersAndBody() {
        Response missing = gateway.send(get("/docs/index.html"));
        Response lacking = gateway.send(Request.of("DELETE", "/docs/1").bearer(key.secret()));

        assertThat(missing.outcome()).isEqualTo("401 MISSING_KEY");
        assertThat(missing.header("WWW-Authenticate")).isEqualTo("Bearer realm=\"api\"");
        assertThat(missing.header("Content-Type")).isEqualTo("application/json");
        assertThat(lacking.outcome()).isEqualTo("403 INSUFFICIENT_SCOPE");
        assertThat(lacking.body()).contains("docs:delete");
        assertThat(gateway.outcome(post("/docs", "{}"))).isEqualTo("401 MISSING_KEY");
    }

    @Test
    void aCustomErrorArrivesAsWritten() {
        GuardedApi.Key unpaid = space.key("team-7", "'scopes': ['docs:read']");
        space.patch(unpaid, "{'enabled': false}");

        Response response = gateway.send(get("/docs").bearer(unpaid.secret())).expect(402);

        assertThat(response.json()).isEqualTo(Json.object().put("message", "Оплатите \"счёт\" за $5 {sic}\n"));
    }

    @Test
    void overTheLimitTheClientSees429() {
        GuardedApi.Key limited =
                space.key("team-7", "'scopes': ['docs:read'], 'limits': [{'limit': 5, 'windowSeconds': 3600}]");

        Windows.Filled window = Windows.fill(i -> gateway.send(get("/docs").bearer(limited.secret())));

        Response refusal = window.refusal();
        assertThat(refusal.outcome()).isEqualTo("429 RATE_LIMITED");
        assertThat(Long.parseLong(refusal.header("Retry-After"))).isBetween(1L, 3600L);
        assertThat(refusal.headers())
                .containsEntry("X-RateLimit-Remaining", "0")
                .containsEntry("RateLimit-Policy", "\"default\";q=5;w=3600");
        // Traefik passes on the headers of a refusal only.
        if (kind != Gateway.Kind.TRAEFIK) {
            assertThat(window.admitted())
                    .extracting(response -> response.header("X-RateLimit-Remaining"))
                    .containsExactly("4", "3", "2", "1", "0");
            assertThat(window.admitted().get(0).header("RateLimit")).matches("\"default\";r=4;t=\\d+");
            assertThat(window.admitted().get(0).headers())
                    .containsEntry("X-RateLimit-Limit", "5")
                    .containsEntry("RateLimit-Policy", "\"default\";q=5;w=3600")
                    .doesNotContainKey("Retry-After");
        }
    }

    @Test
    void withoutCreditsTheClientSees402() {
        String secret =
                space.key("team-7", "'scopes': ['docs:read'], 'credits': 1").secret();

        Response admitted = gateway.send(get("/docs").bearer(secret));
        Response refusal = gateway.send(get("/docs").bearer(secret));

        assertThat(admitted.header("X-Credits-Remaining")).isEqualTo(kind == Gateway.Kind.TRAEFIK ? null : "0");
        assertThat(refusal.outcome()).isEqualTo("402 NO_CREDITS");
        assertThat(refusal.header("X-Credits-Remaining")).isEqualTo("0");
    }

    @Test
    void theClientGetsEachRateLimitHeaderOnce() {
        String limited = space.key("team-7", "'limits': [{'limit': 5, 'windowSeconds': 3600}]")
                .secret();
        Request request = get("/open").header("Own-Limits", "yes");

        Response withLimit = gateway.send(request.bearer(limited)).expect(200);
        Response without = gateway.send(request.bearer(key.secret())).expect(200);

        for (String name : Gateway.RATE_LIMIT_HEADERS) {
            assertThat(withLimit.header(name)).as(name).doesNotContain(",");
            assertThat(without.header(name)).as(name).isEqualTo("777");
        }
        assertThat(withLimit.header("X-RateLimit-Limit")).isEqualTo(kind == Gateway.Kind.TRAEFIK ? "777" : "5");
    }

    @Test
    void aWebSocketOpensWithAKeyAndOnlyWithOne() {
        String limited = space.key("team-8", "'scopes': ['docs:read'], 'limits': [{'limit': 5, 'windowSeconds': 3600}]")
                .secret();
        Request upgrade = get("/docs/live").webSocket();

        assertThat(gateway.send(upgrade.bearer(key.secret())).expect(101).body())
                .isEqualTo("Hello, team-7");
        assertThat(gateway.send(upgrade.bearer(limited)).expect(101).body()).isEqualTo("Hello, team-8");
        assertThat(gateway.outcome(upgrade)).isEqualTo("401 MISSING_KEY");
    }

    @Test
    void noUpgradeToH2cReachesTheApi() {
        assumeTrue(kind.isReal(), "A replay drops no headers.");
        Request upgrade = get("/open").header("Connection", "Upgrade").header("Upgrade", "h2c");

        assertThat(gateway.send(upgrade).received("Upgrade")).isNull();
    }

    @Test
    void theApiLearnsThePlanAndNeverTheClientsClaim() {
        assumeTrue(kind.isReal(), "A replay drops no headers.");
        assertThat(gateway.send(get("/open").header("X-Auth-Plan", "gold")).received("X-Auth-Plan"))
                .isIn(null, "-");

        GuardedApi sold = GuardedApi.of("{keyPrefix: p_, owners: {defaultPlan: free}, plans: {free: {}}}");
        try (Gateway other = sold.behind(kind)) {
            Request request = get("/any")
                    .header("X-Auth-Plan", "gold")
                    .bearer(sold.key("ada", "").secret());
            assertThat(other.send(request).received("X-Auth-Plan")).isEqualTo("free");
        }
    }

    @Test
    void theApiLearnsWhatAWildcardDoesNotGive() {
        String owner = "denied-" + kind;
        String all = space.key(owner, "'scopes': ['*']").secret();
        space.patchOwner(owner, "{'deniedScopes': ['pay', 'счёт:*']}");
        Request claiming = get("/open").header("X-Auth-Denied-Scopes", "mine");

        Response response = gateway.send(claiming.bearer(all));

        assertThat(response.received("X-Auth-Scopes")).isEqualTo("*");
        assertThat(response.received("X-Auth-Denied-Scopes")).isEqualTo("pay %D1%81%D1%87%D1%91%D1%82:*");
        assertThat(gateway.send(claiming).received("X-Auth-Denied-Scopes")).isEqualTo("-");
    }

    @Test
    void aKeyInAnotherFormIsNotTakenForNone() {
        Response response = gateway.send(get("/open").header("Authorization", "Token " + key.secret()));

        assertThat(response.outcome()).isEqualTo("401 MISSING_KEY");
        assertThat(response.body())
                .contains("Authorization: Bearer", "X-API-Key")
                .doesNotContain(key.secret());
    }

    @Test
    void aClientsManyParametersAndHeadersAreJudgedAsAnyOthers() {
        Request request = get("/docs?" + "a=1&".repeat(1_001));
        for (int i = 0; i < 250; i++) {
            request = request.header("X-" + i, "1");
        }

        assertThat(gateway.outcome(request.bearer(key.secret()))).isEqualTo("200");
        assertThat(gateway.outcome(request)).isEqualTo("401 MISSING_KEY");
    }

    @Test
    void selfServiceKeepsItsRateLimitHeadersAndLearnsTheClientsAddress() {
        assumeTrue(kind.isReal(), "A replay has no routes.");
        String manager = "'scopes': ['manage'], 'limits': [{'limit': 5, 'windowSeconds': 3600}], 'allowedIps': ";
        String here = space.key("team-9", manager + "['127.0.0.1']").secret();
        String elsewhere = space.key("team-9", manager + "['203.0.113.10']").secret();
        Request list = get("/api/v1/api-keys").header("X-Forwarded-For", "203.0.113.10");

        assertThat(gateway.send(list.bearer(here)).expect(200).header("X-RateLimit-Limit"))
                .isEqualTo("5");
        assertThat(gateway.send(list.bearer(elsewhere)).expect(403).body()).contains("gateway.trustedProxies");
    }

    @Test
    void anOwnerInAnyScriptArrivesPercentEncoded() {
        Map.of(
                        "Дима",
                        "%D0%94%D0%B8%D0%BC%D0%B0",
                        "two words",
                        "two%20words",
                        "{env.HOME} $host",
                        "%7Benv.HOME%7D%20$host",
                        "-",
                        "%2D")
                .forEach((owner, header) -> {
                    String secret = space.key(owner, "'scopes': ['docs:read']").secret();

                    assertThat(gateway.send(get("/docs").bearer(secret)).received("X-Auth-Owner"))
                            .isEqualTo(header);
                });
    }

    @Test
    void aKeyWithManyScopesPasses() {
        List<String> scopes = IntStream.range(0, 200)
                .mapToObj(i -> "'a-rather-long-name-of-a-scope:" + i + "'")
                .toList();
        String secret = space.key("team-7", "'scopes': " + scopes).secret();

        assertThat(gateway.send(get("/open").bearer(secret))
                        .received("X-Auth-Scopes")
                        .split(" ", -1))
                .hasSize(200);
    }

    @Test
    void aPreflightPassesAsAnonymous() {
        assertThat(identity(gateway.send(Request.of("OPTIONS", "/docs/1"))))
                .containsExactly("anonymous", "-", "-", "-");
    }

    @Test
    void theClientsOwnIdentityHeadersHaveNoEffect() {
        Request request = get("/open")
                .header("X-Auth-Kind", "user")
                .header("X-Auth-Owner", "admin")
                .header("x-auth-owner", "root")
                .header("X-Auth-Key-Id", "key_1")
                .header("X-Auth-Scopes", "*");

        assertThat(identity(gateway.send(request))).containsExactly("anonymous", "-", "-", "-");
        assertThat(identity(gateway.send(request.bearer(key.secret()))))
                .containsExactly("key", "team-7", key.id(), "docs:read docs:write");
        if (kind.isReal()) {
            assertThat(gateway.send(request.header("Connection", "X-Auth-Owner"))
                            .received("X-Auth-Owner"))
                    .isEqualTo("-");
        }
    }

    @Test
    void noHeaderThatAServerCouldTakeForAnIdentityHeaderReachesTheApi() {
        assumeTrue(kind.isReal(), "A replay drops no headers.");
        assumeTrue(kind != Gateway.Kind.TRAEFIK, "Traefik drops them with a flag that came in 3.7.12.");
        for (char mark : "!#$%&'*+.^_`|~".toCharArray()) {
            String alias = "X-Auth" + mark + "Owner";

            Response response = gateway.send(get("/open").header(alias, "admin").header("X-Trace", "kept"));

            assertThat(response.received(alias)).as(alias).isNull();
            assertThat(response.received("X-Trace")).isEqualTo("kept");
        }
    }

    @Test
    void theClientsOwnForwardingHeadersHaveNoEffect() {
        String elsewhere = space.key("team-7", "'scopes': ['docs:read'], 'allowedIps': ['203.0.113.0/24']")
                .secret();
        String here = space.key("team-7", "'scopes': ['docs:read'], 'allowedIps': ['127.0.0.1']")
                .secret();

        assertThat(gateway.outcome(get("/admin").header("X-Forwarded-Uri", "/open")))
                .isEqualTo("401 MISSING_KEY");
        assertThat(gateway.outcome(get("/docs").header("X-Forwarded-Method", "OPTIONS")))
                .isEqualTo("401 MISSING_KEY");
        assertThat(gateway.outcome(
                        get("/docs").header("X-Forwarded-For", "203.0.113.10").bearer(elsewhere)))
                .isEqualTo("403 IP_NOT_ALLOWED");
        assertThat(gateway.outcome(
                        get("/docs").header("X-Forwarded-For", "203.0.113.10").bearer(here)))
                .isEqualTo("200");
    }

    @Test
    void harmlessSpellingsOfAPathMatchItsRoute() {
        for (String path : List.of("/docs/", "//docs//1", "/%64ocs/a%20b", "/docs?next=/../admin")) {
            assertThat(gateway.outcome(get(path).bearer(key.secret()))).as(path).isEqualTo("200");
        }
        assertThat(gateway.outcome(Request.of("HEAD", "/docs").bearer(key.secret())))
                .isEqualTo("200");
    }

    @Test
    void aPathThatTheApiCouldReadAnotherWayMatchesNothing() {
        for (String path : List.of(
                "/open/../admin",
                "/open/%2e%2e/admin",
                "/open/..%2Fadmin",
                "/open/..;/admin",
                "/open;/x",
                "/open/..%5Cadmin",
                "/Open")) {
            assertThat(gateway.outcome(get(path).bearer(key.secret()))).as(path).isEqualTo("403 ROUTE_NOT_ALLOWED");
            assertThat(gateway.outcome(get(path))).as(path).isEqualTo("401 MISSING_KEY");
        }
    }

    @Test
    void dotSegmentsThatLeadToAnOpenRouteAreRefusedOrResolvedBeforeTheApiSeesThem() {
        Response response = gateway.send(get("/admin/../open").bearer(key.secret()));

        if (kind == Gateway.Kind.TRAEFIK) {
            assertThat(response.expect(200).text("path")).isEqualTo("/open");
        } else {
            assertThat(response.outcome()).isEqualTo("403 ROUTE_NOT_ALLOWED");
            assertThat(gateway.outcome(get("/admin/../open"))).isEqualTo("401 MISSING_KEY");
        }
    }

    @Test
    void onlySelfServicePathsGoToTheAdminPort() {
        assumeTrue(kind.isReal(), "A replay has no routes.");
        for (String path : List.of("/api/v1/api-keys", "/api/v1/api-keys/", "/api/v1/api-keys/key_1?x=1")) {
            assertThat(gateway.outcome(get(path))).as(path).isEqualTo("401 UNAUTHORIZED");
        }
        assertThat(gateway.outcome(get("/api/v1/api-keys-report"))).isEqualTo("401 MISSING_KEY");
    }

    @Test
    void anAdminRouteThatResolvesToASelfServicePathIsNotReached() {
        assumeTrue(kind.isReal(), "A replay has no routes.");
        String owner = "..%2F".repeat(4) + "api%2Fv1%2Fapi-keys";

        Response response = gateway.send(
                get("/v1/spaces/" + space.id() + "/owners/" + owner).bearer(TestNode.ROOT_KEY));

        assertThat(response.status()).isEqualTo(401);
    }

    @Test
    void aUseThroughTheGatewayIsAUseAndARevocationHoldsAtOnce() {
        GuardedApi.Key used = space.key("team-7", "'scopes': ['docs:read']");
        gateway.send(get("/docs").bearer(used.secret())).expect(200);
        space.revoke(used);

        assertThat(gateway.outcome(get("/docs").bearer(used.secret()))).isEqualTo("401 REVOKED");
        await().atMost(TestNode.PATIENCE).until(() -> space.lastUsedAt(used) != null);
    }

    private static List<String> identity(Response response) {
        return Stream.of("Kind", "Owner", "Key-Id", "Scopes")
                .map(name -> response.received("X-Auth-" + name))
                .toList();
    }
}

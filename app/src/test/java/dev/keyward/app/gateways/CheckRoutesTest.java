package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.TestNode;
import dev.keyward.schemas.errors.CheckCode;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The four check routes give one answer, in the order of the codes. */
class CheckRoutesTest {
    private static final String FILE = """
            keyPrefix: ck_
            enabled: %s
            login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET}
            plans: {small: {scopes: [other]}}
            gateway:
              requireHttps: true
              acceptLogins: true
              routes: [{methods: [GET], path: /docs, scopes: ["docs:read"]}]
            """;

    private final GuardedApi space = GuardedApi.of(FILE.formatted(true));
    private final Set<CheckCode> seen = EnumSet.noneOf(CheckCode.class);

    /** One caller starts with everything wrong, and mends one thing at a time. */
    @Test
    void everyRouteGivesTheFirstCodeThatApplies() {
        String faults =
                "'scopes': ['other'], 'allowedIps': ['198.51.100.0/24'], 'limits': [{'limit': 1, 'windowSeconds': 2678400}]";
        GuardedApi.Key key = space.key("team-7", faults);
        GuardedApi.Key revoked = space.key("team-7", faults);
        assertThat(space.verify(key.secret(), "'ip': '198.51.100.1'").text("code"))
                .isEqualTo("VALID");
        for (GuardedApi.Key each : List.of(revoked, key)) {
            space.patch(each, "{'enabled': false}");
            expireSoon(each);
        }
        space.revoke(revoked);
        space.patchOwner("team-7", "{'enabled': false}");
        await().atMost(TestNode.PATIENCE)
                .until(() -> space.verify(key.secret(), "").text("code").equals("EXPIRED"));
        space.apply(FILE.formatted(false));

        assertGateways(CheckCode.HTTPS_REQUIRED, get("/elsewhere"));
        assertAll(CheckCode.SPACE_DISABLED, "/elsewhere", "");
        space.apply(FILE.formatted(true));
        assertAll(CheckCode.MISSING_KEY, "/elsewhere", "");
        assertGateways(
                CheckCode.AMBIGUOUS_KEY,
                https("/elsewhere").apiKey(revoked.secret()).apiKey("ck_unknown"));
        assertGateways(CheckCode.INVALID_LOGIN, https("/elsewhere").bearer(space.login("team-7", "iss", "another")));
        assertAll(CheckCode.UNKNOWN_KEY, "/elsewhere", "ck_unknown");
        assertAll(CheckCode.REVOKED, "/elsewhere", revoked.secret());
        assertAll(CheckCode.EXPIRED, "/elsewhere", key.secret());
        space.patch(key, "{'expiresAt': null}");
        assertAll(CheckCode.DISABLED, "/elsewhere", key.secret());
        space.patch(key, "{'enabled': true}");
        assertAll(CheckCode.OWNER_DISABLED, "/elsewhere", key.secret());
        space.patchOwner("team-7", "{'enabled': true}");
        assertAll(CheckCode.IP_NOT_ALLOWED, "/elsewhere", key.secret());
        space.patch(key, "{'allowedIps': ['203.0.113.0/24']}");
        assertGateways(CheckCode.ROUTE_NOT_ALLOWED, https("/elsewhere").apiKey(key.secret()));
        assertAll(CheckCode.INSUFFICIENT_SCOPE, "/docs", key.secret());
        space.patchOwner("team-7", "{'plan': 'small'}");
        space.asRoot(Request.of("POST", "/owners/team-7/credits").json("{'set': 0}"))
                .expect(200);
        space.patch(key, "{'scopes': ['docs:read']}");
        assertAll(CheckCode.NOT_IN_PLAN, "/docs", key.secret());
        space.patchOwner("team-7", "{'plan': null}");
        await().atMost(TestNode.PATIENCE)
                .until(() -> space.verify(key.secret(), "'ip': '203.0.113.10'")
                        .text("code")
                        .equals("RATE_LIMITED"));
        assertAll(CheckCode.RATE_LIMITED, "/docs", key.secret());
        space.patch(key, "{'limits': null}");
        assertAll(CheckCode.NO_CREDITS, "/docs", key.secret());
        space.asRoot(Request.of("POST", "/owners/team-7/credits").json("{'add': 100}"))
                .expect(200);
        assertAll(CheckCode.VALID, "/docs", key.secret());

        assertThat(seen).containsExactly(CheckCode.values());
    }

    @Test
    void anUnknownSpaceOrRouteIs404() {
        for (String path : List.of(
                "/v1/spaces/no-such-space/auth",
                "/v1/spaces/no-such-space/auth/nginx",
                "/v1/spaces/no-such-space/auth/envoy/a",
                "/v1/spaces/%FF/auth",
                "/v1/spaces//auth",
                "/v1/spaces/default/keys",
                "/v1/spaces/default/auth/envoyx",
                "/v1/spaces/default",
                "/")) {
            assertThat(get(path).sendTo(space.settings().checkPort()).status())
                    .as(path)
                    .isEqualTo(404);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"Content-Length: 1000", "Transfer-Encoding: chunked"})
    void aGatewayRouteNeverWaitsForABody(String announcement) {
        String[] header = announcement.split(": ", 2);
        String secret = space.key("team-7", "'scopes': ['docs:read']").secret();
        Request announcing = https("/docs").header(header[0], header[1]);

        for (String route : GuardedApi.GATEWAY_ROUTES) {
            assertThat(space.ask(route, announcing.apiKey(secret)).status())
                    .as(route)
                    .isEqualTo(200);
            assertThat(space.ask(route, announcing).status()).as(route).isEqualTo(401);
        }
    }

    private void assertAll(CheckCode code, String path, String secret) {
        Response verdict = space.verify(secret, "'scopes': ['docs:read'], 'ip': '203.0.113.10'");
        Response answer = assertGateways(code, https(path).apiKey(secret));

        assertThat(verdict.text("code")).isEqualTo(code.name());
        assertThat(verdict.json().get("valid").asBoolean()).isEqualTo(code == CheckCode.VALID);
        if (code == CheckCode.VALID) {
            assertThat(answer.headers())
                    .containsEntry("X-Auth-Owner", verdict.text("owner"))
                    .containsEntry("X-Auth-Key-Id", verdict.text("keyId"));
        }
    }

    private Response assertGateways(CheckCode code, Request request) {
        Response plain = space.ask("/auth", request);
        Response envoy = space.ask("/auth/envoy", request);
        Response nginx = space.ask("/auth/nginx", request);

        assertThat(plain.outcome()).isEqualTo(code == CheckCode.VALID ? "200" : code.status() + " " + code);
        assertThat(envoy.status()).isEqualTo(plain.status());
        assertThat(envoy.body()).isEqualTo(plain.body());
        assertThat(nginx.status())
                .isEqualTo((code == CheckCode.RATE_LIMITED || code == CheckCode.NO_CREDITS) ? 403 : code.status());
        if (code != CheckCode.VALID) {
            assertThat(nginx.headers())
                    .containsEntry("X-Auth-Status", String.valueOf(code.status()))
                    .containsEntry("X-Auth-Body", plain.body());
        }
        assertThat(plain.headers().containsKey("WWW-Authenticate")).isEqualTo(code.status() == 401);
        assertThat(plain.headers().containsKey("Retry-After")).isEqualTo(code.status() == 429);
        for (String header : List.of(
                "X-Auth-Kind",
                "X-Auth-Owner",
                "X-Auth-Key-Id",
                "X-Auth-Scopes",
                "WWW-Authenticate",
                "RateLimit-Policy")) {
            assertThat(envoy.header(header)).isEqualTo(plain.header(header));
            assertThat(nginx.header(header)).isEqualTo(plain.header(header));
        }
        seen.add(code);
        return plain;
    }

    /** Tried again if the machine is so busy that the moment has passed before the patch is read. */
    private void expireSoon(GuardedApi.Key key) {
        await().atMost(TestNode.PATIENCE)
                .until(() -> space.asRoot(Request.of("PATCH", "/keys/" + key.id())
                                        .json("{'expiresAt': '" + Instant.now().plusSeconds(1) + "'}"))
                                .status()
                        == 200);
    }

    private static Request https(String path) {
        return get(path).header("X-Forwarded-Proto", "https").header("X-Forwarded-For", "203.0.113.10");
    }
}

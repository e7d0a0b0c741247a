package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.api.http.SetUpWarnings;
import dev.keyward.app.operations.CapturedLog;
import dev.keyward.app.testing.TestNode;
import dev.keyward.schemas.spaces.Space;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** What a gateway leaves out is not guessed, and what a caller sends is not ignored. */
class UnclearRequestsTest {
    private static final String FILE = """
            keyPrefix: un_
            wildcards: true
            selfService: {manageScope: manage}
            gateway:
              allowPreflight: true
              routes:
                - {path: /open, anonymous: true}
                - {methods: [DELETE], path: /docs, scopes: [delete]}
                - {path: /docs, anonymous: true}
            """;

    private final GuardedApi space = GuardedApi.of(FILE);
    private final String key = space.key("team-7", "'scopes': ['docs:*']").secret();

    @Test
    void withoutAMethodOrAPathARequestThatDependsOnItIsRefusedAndTheLogSaysWhyOnce() {
        try (CapturedLog log = new CapturedLog(SetUpWarnings.class.getName(), "WARN")) {
            for (String route : List.of("/auth", "/auth/nginx")) {
                Request docs = get(route).header("X-Forwarded-Uri", "/docs");

                space.check(docs.bearer(key)).expect(403);
                space.check(docs.bearer(key).header("X-Original-Method", "DELETE"))
                        .expect(403);
                space.check(docs).expect(401);
                space.check(get(route).header("X-Forwarded-Uri", "/open").bearer(key))
                        .expect(200);
                space.check(get(route).header("X-Forwarded-Method", "GET").bearer(key))
                        .expect(403);
            }
            Request.of("OPTIONS", "/v1/spaces/" + space.id() + "/auth")
                    .header("X-Forwarded-Uri", "/docs")
                    .sendTo(space.settings().checkPort())
                    .expect(401);

            assertThat(log.lines())
                    .filteredOn(line -> line.contains(space.id() + ","))
                    .satisfiesExactly(
                            line -> assertThat(line).contains("/auth ", "X-Forwarded-Method"),
                            line -> assertThat(line).contains("/auth ", "X-Forwarded-Uri"),
                            line -> assertThat(line).contains("/auth/nginx", "X-Forwarded-Method"),
                            line -> assertThat(line).contains("/auth/nginx", "X-Forwarded-Uri"));
        }
    }

    @Test
    void aCredentialInAnotherFormIsRefusedOnAnAnonymousRoute() {
        for (String value : List.of("Token " + key, "ApiKey " + key, key, basic(key + ":"), basic("ada:password"))) {
            Response response = space.ask("/auth", get("/open").header("Authorization", value));

            assertThat(response.outcome()).isEqualTo("401 MISSING_KEY");
            assertThat(response.body())
                    .contains("X-API-Key", "Authorization: Bearer")
                    .doesNotContain(key);
        }
    }

    @Test
    void aHeaderThatTheSpaceLeavesToItsApiMayHoldAnythingButAKey() {
        String imported = UUID.randomUUID().toString();
        space.space()
                .admin()
                .post("/keys/import", "{'keys': [{'owner': 'ada', 'name': 'Old', 'key': '" + imported + "'}]}")
                .expect(200);
        space.apply(FILE + "  credentials: [x-api-key]\n");

        for (String value : List.of("Bearer " + key, "Bearer " + imported, basic("api:" + imported))) {
            assertThat(space.ask("/auth", get("/open").header("Authorization", value))
                            .expect(401)
                            .body())
                    .contains("X-API-Key")
                    .doesNotContain("Bearer");
        }
        assertThat(space.ask("/auth", get("/open").bearer("the-apis-own-session"))
                        .header("X-Auth-Kind"))
                .isEqualTo("anonymous");

        space.apply(FILE + "  credentials: [bearer]\n");
        space.ask("/auth", get("/open").apiKey(imported)).expect(401);
        space.ask("/auth", get("/open").apiKey("for-another-service")).expect(200);
    }

    @Test
    void verifyTellsTheDenialsWithinAWildcard() {
        assertThat(space.verify(key, "").json().has("deniedScopes")).isFalse();
        space.patchOwner("team-7", "{'deniedScopes': ['pay', 'docs:purge', 'docs:drafts:*']}");

        assertThat(space.verify(key, "").json().get("deniedScopes")).hasToString("[\"docs:purge\",\"docs:drafts:*\"]");
    }

    @Test
    void aProxyNeverStandsInForItsClientOnTheAdminPort() {
        String ofProxy = manager("127.0.0.1");
        String ofClient = manager("203.0.113.10");
        String admin = TestNode.shared()
                .space(Space.ADMIN)
                .create("operator", "'scopes': ['*']", "'allowedIps': ['127.0.0.1']")
                .secret();

        for (String secret : List.of(ofProxy, ofClient)) {
            assertThat(relayed("/api/v1/api-keys", secret).expect(403).body()).contains("gateway.trustedProxies");
        }
        assertThat(relayed("/v1/spaces", admin).expect(403).body()).contains("gateway.trustedProxies");

        space.apply(FILE + "  trustedProxies: [127.0.0.1]\n");
        relayed("/api/v1/api-keys", ofClient).expect(200);
        relayed("/api/v1/api-keys", ofProxy).expect(403);
    }

    @Test
    void keywardsOwnRoutesNameTheirLimitOnParameters() {
        String query = "?" + "a=1&".repeat(1_001);

        assertThat(space.asRoot(get("/keys" + query)).expect(400).body()).contains("1000 query parameters");
        assertThat(space.check(Request.post("/verify" + query, "{'key': ''}"))
                        .expect(400)
                        .body())
                .contains("1000 query parameters");
    }

    private String manager(String address) {
        return space.key("team-7", "'scopes': ['manage'], 'allowedIps': ['" + address + "']")
                .secret();
    }

    private Response relayed(String path, String secret) {
        return get(path)
                .bearer(secret)
                .header("X-Forwarded-For", "203.0.113.10")
                .sendTo(space.settings().adminPort());
    }

    private static String basic(String pair) {
        return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
    }
}

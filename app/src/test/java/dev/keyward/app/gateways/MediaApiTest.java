package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static dev.keyward.app.gateways.Request.post;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The media server of release 0.1's {@code media.yaml}, behind Caddy. */
class MediaApiTest {
    private static final String KEYS = "/api/v1/api-keys";
    private static final Request CREATE =
            post(KEYS, "{'name': 'Living room', 'scopes': ['media:read', 'downloads:write']}");
    private static final Request DOWNLOAD = post("/api/downloads", "{}");

    @Test
    void anAdministratorDecidesWhoHasKeys() {
        GuardedApi media = GuardedApi.releasedExample("media");
        try (Gateway api = media.behind(Gateway.Kind.CADDY)) {
            String viewer = media.login("viewer-1");
            String admin = media.login("keeper-1", "role", "admin");
            Consumer<String> setViewer = patch -> media.send(
                            Request.of("PATCH", "/owners/viewer-1").json(patch).bearer(admin))
                    .expect(200);

            // Anyone may log in, and a logged-in user passes everywhere.
            assertThat(api.outcome(post("/api/auth/login", "{}"))).isEqualTo("200");
            assertThat(api.outcome(get("/api/movies"))).isEqualTo("401 MISSING_KEY");
            assertThat(api.send(get("/api/admin/users").bearer(viewer)).received("X-Auth-Kind"))
                    .isEqualTo("user");

            // API access is off until an administrator switches it on. Administrators need not ask.
            assertThat(api.outcome(CREATE.bearer(viewer))).isEqualTo("403 OWNER_DISABLED");
            String adminsKey = api.send(CREATE.bearer(admin)).expect(201).text("key");
            setViewer.accept("{'enabled': true}");
            String key = api.send(CREATE.bearer(viewer)).expect(201).text("key");
            assertThat(key).startsWith("odn_");

            // Keys never expire.
            Response dated =
                    api.send(post(KEYS, "{'name': 'Guest', 'scopes': ['media:read'], 'expiresAt': '2099-01-01'}")
                            .bearer(viewer));
            assertThat(dated.expect(400).json().at("/error/field").asText()).isEqualTo("expiresAt");

            // Reading does not include writing.
            assertThat(api.outcome(get("/api/movies/42/cast").bearer(key))).isEqualTo("200");
            assertThat(api.outcome(
                            Request.of("PATCH", "/api/movies/42").json("{}").bearer(key)))
                    .isEqualTo("403 INSUFFICIENT_SCOPE");

            // No key reaches an administrative or unlisted route, not even an administrator's.
            for (Request request : List.of(
                    get("/api/admin/users"),
                    get("/api/settings"),
                    post("/api/auth/login", "{}"),
                    Request.of("DELETE", "/api/movies/42"))) {
                assertThat(api.outcome(request.bearer(adminsKey))).isEqualTo("403 ROUTE_NOT_ALLOWED");
            }

            // Downloads can be withheld from one user, whatever their keys hold.
            assertThat(api.outcome(DOWNLOAD.bearer(key))).isEqualTo("200");
            setViewer.accept("{'deniedScopes': ['downloads:write']}");
            assertThat(api.outcome(DOWNLOAD.bearer(key))).isEqualTo("403 INSUFFICIENT_SCOPE");
            assertThat(api.send(get("/api/movies").bearer(key)).received("X-Auth-Scopes"))
                    .isEqualTo("media:read");

            // Switching a user off stops their keys, not their login. Switched on again, the same keys work.
            setViewer.accept("{'enabled': false}");
            assertThat(api.outcome(get("/api/movies").bearer(key))).isEqualTo("403 OWNER_DISABLED");
            assertThat(api.outcome(DOWNLOAD.bearer(viewer))).isEqualTo("200");
            setViewer.accept("{'enabled': true}");
            assertThat(api.outcome(get("/api/movies").bearer(key))).isEqualTo("200");
        }
    }
}

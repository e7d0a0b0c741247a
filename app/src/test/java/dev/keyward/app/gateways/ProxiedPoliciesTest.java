package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static dev.keyward.app.gateways.Request.post;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.dashboard.Visitor;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestProxy;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each policy of {@code examples/spaces}, as its clients meet it through the proxy's port alone. */
class ProxiedPoliciesTest {
    private static final String KEYS = "/api/v1/api-keys";

    @Test
    void audioUsersMakeKeysForEachRouteAndShareOneLimit() {
        GuardedApi audio = GuardedApi.example("audio");
        try (Gateway api = audio.behind(Gateway.Kind.PROXY)) {
            String login = audio.login("listener-1");
            String all = api.send(post(KEYS, "{'name': 'Laptop'}").bearer(login))
                    .expect(201)
                    .text("key");
            Response reader = api.send(create("splits:read").bearer(all)).expect(201);
            Request read = get("/api/v1/splits/7").bearer(reader.text("key"));
            Request split = post("/api/v1/splits", "{}");

            Response started = api.send(split.bearer(all));
            assertThat(started.received("X-Auth-Owner")).isEqualTo("listener-1");
            assertThat(started.body()).doesNotContain(all);
            assertThat(api.outcome(read)).isEqualTo("200");
            assertThat(api.outcome(split.bearer(reader.text("key")))).isEqualTo("403 INSUFFICIENT_SCOPE");
            assertThat(api.outcome(get("/internal").bearer(all))).isEqualTo("403 ROUTE_NOT_ALLOWED");
            api.send(Request.of("DELETE", KEYS + "/" + reader.text("id")).bearer(login))
                    .expect(200);
            assertThat(api.outcome(read)).isEqualTo("401 REVOKED");

            // Whatever is wrong with a login, clients get the words that they know. Another space's is none here.
            for (String bad : List.of(
                    audio.login("listener-1", "exp", 1),
                    "a.b.c",
                    GuardedApi.example("audio").login("ada"))) {
                assertThat(api.send(get(KEYS).bearer(bad))
                                .expect(401)
                                .json()
                                .at("/error/message")
                                .asText())
                        .isEqualTo("Invalid or expired JWT token");
            }

            List<String> keys = List.of(
                    audio.key("listener-2", "").secret(),
                    audio.key("listener-2", "").secret());
            assertThat(Windows.fill(i -> api.send(get("/api/v1/splits").bearer(keys.get(i % 2))))
                            .admitted())
                    .hasSize(120);
        }
    }

    @Test
    void linksServesStrangersLoginsAndKeys() {
        GuardedApi links = GuardedApi.example("links");
        try (Gateway api = links.behind(Gateway.Kind.PROXY)) {
            String login = links.login("writer-1");
            String bot =
                    api.send(create("shorten:create").bearer(login)).expect(201).text("key");
            String all = api.send(create("admin:all").bearer(login)).expect(201).text("key");
            Request shorten = post("/api/v1/shorten", "{}");

            assertThat(api.send(get("/api/v1/urls").bearer(login)).received("Authorization"))
                    .isEqualTo("Bearer " + login);
            assertThat(api.send(shorten.bearer(bot)).received("X-Auth-Kind")).isEqualTo("key");
            assertThat(api.outcome(get("/api/v1/urls").bearer(bot))).isEqualTo("403 INSUFFICIENT_SCOPE");
            assertThat(api.outcome(get("/api/v1/export").bearer(all))).isEqualTo("200");
            assertThat(api.outcome(get("/api/v1/export"))).isEqualTo("401 MISSING_KEY");

            // Only admin:all manages keys, and no key reaches the short links.
            assertThat(api.outcome(get(KEYS).bearer(all))).isEqualTo("200");
            assertThat(api.send(get(KEYS).bearer(bot)).status()).isEqualTo(403);
            assertThat(api.outcome(get("/x7Yz").bearer(all))).isEqualTo("403 ROUTE_NOT_ALLOWED");

            // A stranger has 20 requests a minute, whatever address they claim.
            Windows.Filled minute = Windows.fill(
                    i -> api.send((i % 2 == 0 ? shorten : get("/x7Yz")).header("X-Forwarded-For", "203.0.113." + i)));
            assertThat(minute.admitted())
                    .hasSize(20)
                    .extracting(answer -> answer.received("X-Auth-Kind"))
                    .containsOnly("anonymous");
        }
    }

    @Test
    void mediaGivesKeysAndDownloadsOnlyToThoseWhomAnAdministratorChooses() {
        GuardedApi media = GuardedApi.example("media");
        try (Gateway api = media.behind(Gateway.Kind.PROXY)) {
            String viewer = media.login("viewer-1");
            Request create = create("downloads:write");
            assertThat(api.outcome(post("/api/auth/login", "{}"))).isEqualTo("200");
            assertThat(api.outcome(create.bearer(viewer))).isEqualTo("403 OWNER_DISABLED");

            media.patchOwner("viewer-1", "{'enabled': true}");
            Response key = api.send(create.bearer(viewer)).expect(201);
            Request download = post("/api/downloads", "{}").bearer(key.text("key"));
            assertThat(api.outcome(download)).isEqualTo("403 INSUFFICIENT_SCOPE");
            media.patchOwner("viewer-1", "{'optInScopes': ['downloads:write']}");
            assertThat(api.outcome(download)).isEqualTo("200");

            Request revoke = Request.of("DELETE", KEYS + "/" + key.text("id")).bearer(viewer);
            assertThat(List.of(api.outcome(revoke), api.outcome(revoke))).containsExactly("200", "404 NOT_FOUND");
            assertThat(api.send(get(KEYS).bearer(viewer)).expect(200).json().get("items"))
                    .isEmpty();

            // An administrator is always on, but only their login reaches an administrative route.
            String admin = media.login("keeper-1", "role", "admin");
            media.patchOwner("keeper-1", "{'enabled': false}");
            String adminsKey =
                    api.send(create("media:read").bearer(admin)).expect(201).text("key");
            assertThat(api.outcome(get("/api/movies").bearer(adminsKey))).isEqualTo("200");
            assertThat(api.outcome(get("/api/admin/users").bearer(adminsKey))).isEqualTo("403 ROUTE_NOT_ALLOWED");
            assertThat(api.outcome(get("/api/admin/users").bearer(admin))).isEqualTo("200");
        }
    }

    @Test
    void radioNeedsHttpsKeepsItsErrorsAndLetsAStreamSwitchItself(@TempDir Path dir) throws Exception {
        GuardedApi radio = GuardedApi.example("radio");
        String reader = radio.key("stream-1", "'preset': 'All Read'").secret();
        Request read = get("/v1/station").apiKey(reader);
        try (TestProxy plain = radio.space().proxy();
                Gateway api = new Gateway(Gateway.Kind.PROXY, radio.settings().withHttps(TestCertificate.in(dir)))) {
            assertThat(read.header("X-Forwarded-Proto", "https")
                            .sendTo(plain.url().getPort())
                            .outcome())
                    .isEqualTo("403 HTTPS_REQUIRED");
            assertThat(api.send(read).received("X-Auth-Owner")).isEqualTo("stream-1");
            assertThat(api.send(get("/v1/station")).expect(401).text("message")).isEqualTo("Missing X-API-Key header");
            assertThat(api.send(post("/v1/episodes/generate", "{}").apiKey(reader))
                            .expect(403)
                            .text("message"))
                    .isEqualTo("This API key does not have the 'episodes:generate' scope.");

            // A repeated write is answered as the first was, even with another body.
            String writer =
                    radio.key("stream-1", "'preset': 'All Read + Write'").secret();
            Response first = api.send(once("/v1/episodes", "{}").apiKey(writer));
            assertReplays(api.send(once("/v1/episodes", "{'title': 'Other'}").apiKey(writer)), first);
            assertThat(api.arrivals()).isEqualTo(2);

            // A stream has no login, so it switches itself on its key page.
            String link = radio.space()
                    .admin()
                    .post("/owners/stream-1/portal-link", "")
                    .at("/url");
            Client port = Client.of(plain.url());
            Visitor opened = Visitor.after(radio.space().node(), Visitor.redeem(port, link), "/portal");
            Visitor stream = new Visitor(port, opened.cookie(), opened.token());
            stream.post("/portal/access", "once=1&enabled=false").expect(200);
            assertThat(api.send(read).expect(403).text("message")).isEqualTo("Invalid or disabled API key");
            stream.post("/portal/access", "once=2&enabled=true").expect(200);
            assertThat(api.outcome(read)).isEqualTo("200");
        }
    }

    @Test
    void researchTeamsShareKeysAndRetries() {
        GuardedApi research = GuardedApi.example("research");
        try (Gateway api = research.behind(Gateway.Kind.PROXY)) {
            Request create = post(KEYS, "{'name': 'Pipeline', 'scopes': ['templates:*', 'ratings:read']}")
                    .header("Idempotency-Key", "first");
            String colleague = research.login("member-2", "team", "lab-1");
            String token = api.send(create.bearer(research.login("member-1", "team", "lab-1")))
                    .expect(201)
                    .text("token");

            assertThat(api.send(create.bearer(colleague)).expect(201).text("token"))
                    .isEqualTo(token);
            assertThat(api.outcome(
                            create("*").header("Idempotency-Key", "first").bearer(colleague)))
                    .isEqualTo("409 idempotency_key_reused");
            assertThat(api.send(post("/api/v1/templates", "{}").bearer(token)).received("X-Auth-Owner"))
                    .isEqualTo("lab-1");

            // The API's own writes are the team's too, whichever of its keys repeats them.
            String second = research.key("lab-1", "'scopes': ['*']").secret();
            Response first = api.send(once("/api/v1/templates", "{}").bearer(token));
            assertReplays(api.send(once("/api/v1/templates", "{}").bearer(second)), first);
            assertThat(api.outcome(once("/api/v1/templates", "{'a': 1}").bearer(second)))
                    .isEqualTo("409 idempotency_key_reused");
            assertThat(api.arrivals()).isEqualTo(2);
            String outsiders = research.key("lab-2", "'scopes': ['*']").secret();
            assertThat(api.send(once("/api/v1/templates", "{}").bearer(outsiders))
                            .received("X-Auth-Owner"))
                    .isEqualTo("lab-2");

            assertThat(api.outcome(get("/api/v1/ratings").bearer(token))).isEqualTo("200");
            assertThat(api.outcome(post("/api/v1/ratings", "{}").bearer(token))).isEqualTo("403 INSUFFICIENT_SCOPE");
        }
    }

    private static void assertReplays(Response retry, Response first) {
        assertThat(retry.expect(200).body()).isEqualTo(first.expect(200).body());
        assertThat(retry.header("Idempotent-Replayed")).isEqualTo("true");
    }

    private static Request once(String path, String json) {
        return post(path, json).header("Idempotency-Key", "once");
    }

    private static Request create(String scope) {
        return post(KEYS, "{'name': 'Bot', 'scopes': ['" + scope + "']}");
    }
}

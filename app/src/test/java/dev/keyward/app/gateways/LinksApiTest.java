package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static dev.keyward.app.gateways.Request.post;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The link shortener of release 0.1's {@code links.yaml}, behind nginx. */
class LinksApiTest {
    private static final String KEYS = "/api/v1/api-keys";
    private static final Request SHORTEN = post("/api/v1/shorten", "{'url': 'https://example.com'}");

    @Test
    void anyoneShortensLinksAndAccountsGetMore() {
        GuardedApi links = GuardedApi.releasedExample("links");
        try (Gateway api = links.behind(Gateway.Kind.NGINX)) {
            // Without an account you may shorten 20 links a minute, and cannot list any.
            Windows.Filled anonymous = Windows.fill(i -> api.send(SHORTEN));
            assertThat(anonymous.admitted()).hasSize(20);
            assertThat(anonymous.admitted().get(0).received("X-Auth-Kind")).isEqualTo("anonymous");
            assertThat(api.outcome(get("/api/v1/urls"))).isEqualTo("401 MISSING_KEY");

            // Logged in, you reach everything. A bad credential is never taken for none.
            String login = links.login("writer-1");
            Response own = api.send(get("/api/v1/urls").bearer(login));
            assertThat(own.received("X-Auth-Kind")).isEqualTo("user");
            assertThat(own.received("X-Auth-Owner")).isEqualTo("writer-1");
            assertThat(api.outcome(SHORTEN.bearer(links.login("writer-1", "exp", 1))))
                    .isEqualTo("401 INVALID_LOGIN");
            assertThat(api.outcome(SHORTEN.bearer("spoo_mistyped"))).isEqualTo("401 UNKNOWN_KEY");

            // A key does what its scopes say, and needs at least one. admin:all does everything.
            assertThat(api.outcome(post(KEYS, "{'name': 'Bot'}").bearer(login))).isEqualTo("400 INVALID_REQUEST");
            String bot =
                    api.send(create("shorten:create").bearer(login)).expect(201).text("key");
            String all = api.send(create("admin:all").bearer(login)).expect(201).text("key");
            assertThat(bot).startsWith("spoo_");
            assertThat(api.outcome(SHORTEN.bearer(bot))).isEqualTo("200");
            for (Request request :
                    List.of(get("/api/v1/urls"), Request.of("DELETE", "/api/v1/urls/abc"), get("/api/v1/export"))) {
                assertThat(api.outcome(request.bearer(bot))).isEqualTo("403 INSUFFICIENT_SCOPE");
                assertThat(api.outcome(request.bearer(all))).isEqualTo("200");
            }

            // Keys are managed with a login only.
            assertThat(api.send(get(KEYS).bearer(all)).status()).isIn(401, 403);

            // You may create five keys an hour. Revoking one gives none back.
            for (int i = 0; i < 3; i++) {
                String id =
                        api.send(create("stats:read").bearer(login)).expect(201).text("id");
                api.send(Request.of("DELETE", KEYS + "/" + id).bearer(login)).expect(200);
            }
            Response sixth = api.send(create("stats:read").bearer(login));
            assertThat(sixth.outcome()).isEqualTo("429 CREATION_RATE_LIMITED");
            assertThat(Long.parseLong(sixth.header("Retry-After"))).isBetween(1L, 3600L);

            // You may hold twenty.
            links.importKeys("writer-2", 19, "'scopes': ['stats:read']");
            api.send(create("stats:read").bearer(links.login("writer-2"))).expect(201);
            assertThat(api.outcome(create("stats:read").bearer(links.login("writer-2"))))
                    .isEqualTo("409 KEY_LIMIT_REACHED");

            // An account has 60 requests a minute, by login and by key together.
            List<String> credentials = List.of(
                    links.login("writer-3"),
                    links.key("writer-3", "'scopes': ['shorten:create']").secret());
            Windows.Filled account = Windows.fill(i -> api.send(SHORTEN.bearer(credentials.get(i % 2))));
            assertThat(account.admitted()).hasSize(60);
            assertThat(account.refusal().header("X-RateLimit-Limit")).isEqualTo("60");
        }
    }

    private static Request create(String scope) {
        return post(KEYS, "{'name': 'Bot', 'scopes': ['" + scope + "']}");
    }
}

package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static dev.keyward.app.gateways.Request.post;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The audio service of release 0.1's {@code audio.yaml}, behind Caddy. */
class AudioApiTest {
    private static final String KEYS = "/api/v1/api-keys";

    @Test
    void usersMakeTheirOwnKeysAndShareOneLimit() {
        GuardedApi audio = GuardedApi.releasedExample("audio");
        try (Gateway api = audio.behind(Gateway.Kind.CADDY)) {
            String login = audio.login("listener-1");

            // Log in and create a key. With no scopes named, it gets them all.
            Response created =
                    api.send(post(KEYS, "{'name': 'Laptop'}").bearer(login)).expect(201);
            String key = created.text("key");
            assertThat(key).matches("as_live_sk_[a-z2-7]{52}");
            assertThat(api.send(post("/v1/splits", "{}").bearer(key))
                            .received("X-Auth-Scopes")
                            .split(" ", -1))
                    .containsExactlyInAnyOrder("splits:read", "splits:write", "keys:manage");

            // Send it as a bearer token. X-API-Key and login tokens do not open the API.
            assertThat(api.outcome(get("/v1/splits").apiKey(key))).isEqualTo("401 MISSING_KEY");
            assertThat(api.outcome(get("/v1/splits").bearer(login))).isEqualTo("401 UNKNOWN_KEY");

            // The secret is shown once.
            assertThat(api.send(get(KEYS).bearer(login)).expect(200).body())
                    .contains("Laptop")
                    .doesNotContain(key);

            // A key with keys:manage creates keys, but none with more scopes than its own.
            String manager = api.send(post(KEYS, "{'name': 'Deploy', 'scopes': ['keys:manage', 'splits:read']}")
                            .bearer(key))
                    .expect(201)
                    .text("key");
            Response reader = api.send(post(KEYS, "{'name': 'Reports', 'scopes': ['splits:read']}")
                            .bearer(manager))
                    .expect(201);
            assertThat(api.outcome(post(KEYS, "{'name': 'More', 'scopes': ['splits:write']}")
                            .bearer(manager)))
                    .isEqualTo("403 FORBIDDEN");
            assertThat(api.send(get(KEYS).bearer(reader.text("key"))).status()).isEqualTo(403);

            // Revoking takes effect at once. Nobody else can do it for you.
            Request revoke = Request.of("DELETE", KEYS + "/" + reader.text("id"));
            assertThat(api.outcome(revoke.bearer(audio.login("listener-2")))).isEqualTo("404 NOT_FOUND");
            assertThat(api.outcome(revoke.bearer(manager))).isEqualTo("200");
            assertThat(api.outcome(get("/v1/splits").bearer(reader.text("key"))))
                    .isEqualTo("401 REVOKED");

            // You have 120 requests a minute, over all your keys and the key routes together.
            String busy = audio.login("listener-3");
            List<String> keys = List.of(
                    audio.key("listener-3", "").secret(),
                    audio.key("listener-3", "").secret());
            Windows.Filled minute = Windows.fill(i -> api.send(
                    i % 40 == 0 && i < 120
                            ? get(KEYS).bearer(busy)
                            : get("/v1/splits").bearer(keys.get(i % 2))));
            assertThat(minute.admitted()).hasSize(120);
            assertThat(minute.refusal().outcome()).isEqualTo("429 RATE_LIMITED");
            assertThat(api.outcome(get("/v1/splits").bearer(key))).isEqualTo("200");
        }
    }
}

package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static dev.keyward.app.gateways.Request.post;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The research platform of release 0.1's {@code research.yaml}, behind nginx. */
class ResearchApiTest {
    private static final String KEYS = "/api/v1/api-keys";
    private static final Request TEMPLATES = get("/api/v1/templates");

    @Test
    void teamsShareKeysAndRetrySafely() {
        GuardedApi research = GuardedApi.releasedExample("research");
        try (Gateway api = research.behind(Gateway.Kind.NGINX)) {
            String member = research.login("member-1", "team", "lab-1");
            String colleague = research.login("member-2", "team", "lab-1");
            String outsider = research.login("member-3", "team", "lab-2");

            // Create a key, and read its secret from "token". Pin the API's version with Research-Version.
            Request create = post(KEYS, "{'name': 'Pipeline', 'scopes': ['templates:*', 'events:read']}")
                    .header("Idempotency-Key", "first")
                    .bearer(member);
            Response created =
                    api.send(create.header("Research-Version", "2027-01-01")).expect(201);
            String token = created.text("token");
            assertThat(token).startsWith("rs_");
            assertThat(created.json().has("key")).isFalse();
            assertThat(created.header("Research-Version")).isEqualTo("2026-12-21");
            assertThat(api.outcome(
                            get(KEYS).header("Research-Version", "latest").bearer(member)))
                    .isEqualTo("400 INVALID_REQUEST");

            // A retry gets the same answer, secret included. Another request under that key is a conflict.
            Response retried = api.send(create).expect(201);
            assertThat(retried.text("token")).isEqualTo(token);
            assertThat(retried.header("Idempotent-Replayed")).isEqualTo("true");
            Request other = post(KEYS, "{'name': 'Other', 'scopes': ['*']}")
                    .header("Idempotency-Key", "first")
                    .bearer(member);
            assertThat(api.outcome(other)).isEqualTo("409 idempotency_key_reused");

            // The key belongs to the team, and its wildcards are spelled out for the API.
            Response call = api.send(TEMPLATES.bearer(token));
            assertThat(call.received("X-Auth-Owner")).isEqualTo("lab-1");
            assertThat(call.received("X-Auth-Scopes").split(" ", -1))
                    .containsExactlyInAnyOrder("templates:read", "templates:write", "events:read");
            String key = KEYS + "/" + created.text("id");
            assertThat(api.send(get(key).bearer(colleague)).text("name")).isEqualTo("Pipeline");
            assertThat(api.outcome(get(key).bearer(outsider))).isEqualTo("404 NOT_FOUND");
            assertThat(api.outcome(get(key).bearer(research.login("member-4")))).isEqualTo("401 UNAUTHORIZED");

            // Rotate with a grace period, and both secrets work until it ends or the key is revoked.
            String next = api.send(
                            post(key + "/rotate", "{'graceSeconds': 3600}").bearer(colleague))
                    .expect(200)
                    .text("token");
            assertThat(List.of(token, next))
                    .allSatisfy(secret ->
                            assertThat(api.outcome(TEMPLATES.bearer(secret))).isEqualTo("200"));
            api.send(Request.of("DELETE", key).bearer(member)).expect(200);
            assertThat(List.of(token, next))
                    .allSatisfy(secret ->
                            assertThat(api.outcome(TEMPLATES.bearer(secret))).isEqualTo("401 REVOKED"));
        }
    }
}

package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Through nginx, set up as ingress-nginx sets it up. */
class IngressNginxTest {
    private static GuardedApi space;
    private static GuardedApi.Key key;
    private static Gateway gateway;

    @BeforeAll
    static void start() {
        space = GuardedApi.of("""
                keyPrefix: in_
                gateway:
                  routes:
                    - {path: /open/*, anonymous: true}
                    - {methods: [GET], path: /docs/*, scopes: [read]}
                    - {methods: [DELETE], path: /docs/*, scopes: [delete]}
                errors:
                  - {codes: [DISABLED], status: 402, body: {message: Pay}}
                """);
        key = space.key("team-7", "'scopes': ['read']");
        gateway = new Gateway(apiPort -> GatewayProcess.ingressNginx(space.settings(), apiPort));
    }

    @AfterAll
    static void stop() {
        if (gateway != null) {
            gateway.close();
        }
    }

    @Test
    void theApiLearnsWhoCallsWhateverTheClientSays() {
        Response response = gateway.send(get("/docs/1?next=/admin")
                .bearer(key.secret())
                .header("X-Auth-Kind", "user")
                .header("X-Auth-Owner", "admin")
                .header("X-Auth-Denied-Scopes", "read"));

        assertThat(response.received("X-Auth-Kind")).isEqualTo("key");
        assertThat(response.received("X-Auth-Owner")).isEqualTo("team-7");
        assertThat(response.received("X-Auth-Key-Id")).isEqualTo(key.id());
        assertThat(response.received("X-Auth-Scopes")).isEqualTo("read");
        assertThat(response.received("X-Auth-Denied-Scopes")).isEqualTo("-");
        assertThat(gateway.send(get("/docs/live").webSocket().bearer(key.secret()))
                        .status())
                .isEqualTo(101);
    }

    @Test
    void theClientCannotNameAnotherMethodPathOrAddress() {
        String elsewhere = space.key("team-7", "'allowedIps': ['203.0.113.10']").secret();
        Request delete = Request.of("DELETE", "/docs/1")
                .header("X-Forwarded-Method", "GET")
                .header("X-Forwarded-Uri", "/open")
                .header("X-Original-Method", "GET")
                .header("X-Original-URL", "http://h/open")
                .header("X-Original-URI", "/open");

        gateway.send(delete).expect(401);
        gateway.send(delete.bearer(key.secret())).expect(403);
        gateway.send(get("/docs").header("Host", "h/open?")).expect(400);
        gateway.send(get("http://h/docs").header("Host", "h/open?")).expect(400);
        gateway.send(get("http://h?x=/open")).expect(401);
        gateway.send(get("/open/../docs")).expect(401);
        gateway.send(get("/open").bearer(elsewhere).header("X-Forwarded-For", "203.0.113.10"))
                .expect(403);
    }

    @Test
    void everyRefusalIs401Or403() {
        GuardedApi.Key unpaid = space.key("team-7", "");
        space.patch(unpaid, "{'enabled': false}");
        String limited = space.key("team-7", "'limits': [{'limit': 1, 'windowSeconds': 2678400}]")
                .secret();
        gateway.send(get("/open").bearer(limited)).expect(200);

        assertThat(gateway.send(get("/docs")).expect(401).header("WWW-Authenticate"))
                .isEqualTo("Bearer realm=\"api\"");
        gateway.send(get("/open").bearer(unpaid.secret())).expect(403);
        gateway.send(get("/open").bearer(limited)).expect(403);
    }

    @Test
    void theSchemeIsThatOfTheOriginalUrl() {
        GuardedApi secure = GuardedApi.of("{keyPrefix: in_, gateway: {requireHttps: true}}");
        Request question = get("/auth/ingress-nginx")
                .bearer(secure.key("team-7", "").secret())
                .header("X-Forwarded-Proto", "https");

        secure.check(question.header("X-Original-URL", "https://h/")).expect(200);
        secure.check(question.header("X-Original-URL", "http://h/")).expect(403);
    }
}

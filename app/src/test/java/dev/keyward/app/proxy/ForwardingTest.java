package dev.keyward.app.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.keyward.api.http.Tls;
import dev.keyward.app.gateways.TestCertificate;
import dev.keyward.app.testing.TestApi;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestProxy;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.dashboard.assets.Assets;
import dev.keyward.kafka.testing.FreePorts;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the API gets through the proxy, and what its client gets back. */
class ForwardingTest {
    private final TestNode node = TestNode.shared();

    @Test
    void theApiLearnsWhoCallsAndNeverTheKey() {
        TestSpace space = node.newSpace();
        String key = space.create("ann", "'scopes': ['read']").at("/key");
        try (TestProxy proxy = space.proxy()) {
            assertThat(proxy.get("/orders").statusCode()).isEqualTo(401);
            assertThat(proxy.api().calls()).isEmpty();

            HttpResponse<String> answer = proxy.send(
                    "POST",
                    "/orders/a%2Fb;v=1?q=%26+x",
                    "{\"n\": 1}",
                    "Authorization",
                    "Bearer " + key,
                    "X-API-Key",
                    key,
                    "Referer",
                    "https://app.example/?key=" + key,
                    "X-Auth-Owner",
                    "root",
                    "X_Auth_Owner",
                    "root",
                    "x-auth.plan",
                    "gold",
                    "X-Forwarded-For",
                    "203.0.113.9",
                    "X_Forwarded_Proto",
                    "https",
                    "Forwarded",
                    "for=203.0.113.9");

            assertThat(answer.body()).isEqualTo("{\"call\": 1}");
            TestApi.Call call = proxy.api().lastCall();
            assertThat(call.target()).isEqualTo("/orders/a%2Fb;v=1?q=%26+x");
            assertThat(call.body()).isEqualTo("{\"n\": 1}");
            assertThat(call.header("X-Auth-Owner")).isEqualTo("ann");
            assertThat(call.header("X-Auth-Scopes")).isEqualTo("read");
            assertThat(call.header("X-Forwarded-For")).isEqualTo("127.0.0.1");
            assertThat(call.header("X-Forwarded-Proto")).isEqualTo("http");
            assertThat(call.headers().values().toString()).doesNotContain(key, "root", "gold", "203.0.113.9", "https");
            assertThat(proxy.get("/again", "X-API-Key", key).body()).isEqualTo("{\"call\": 2}");
        }
    }

    @Test
    void aKeyInAnyFormStaysOutAndALoginPasses() {
        TestSpace space = node.newSpace("""
                keyPrefix: kw_
                login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET}
                gateway: {acceptLogins: true, credentials: [basic, "query:key", "header:X-Auth-Token"]}
                """);
        String key = space.create("ann").secret();
        String basic = Base64.getEncoder().encodeToString((key + ":").getBytes(UTF_8));
        String login = "Bearer " + space.login("uma");
        try (TestProxy proxy = space.proxy()) {
            proxy.get("/a?x=1&k%65y=" + key + "&y=%20");
            proxy.get("/b", "Authorization", "Basic " + basic);
            proxy.get("/c", "X-Auth-Token", key);
            proxy.get("/d", "Authorization", login);

            assertThat(proxy.api().calls())
                    .extracting(TestApi.Call::target)
                    .containsExactly("/a?x=1&y=%20", "/b", "/c", "/d");
            assertThat(proxy.api().calls())
                    .allSatisfy(call ->
                            assertThat(call.headers().values().toString()).doesNotContain(key, basic));
            assertThat(proxy.api().lastCall().header("Authorization")).isEqualTo(login);
        }
    }

    @Test
    void aTrustedProxyNamesTheClientAndTheApiGetsWhatWasJudged() {
        TestSpace space = node.newSpace("""
                keyPrefix: kw_
                gateway:
                  trustedProxies: [127.0.0.0/8]
                  requireHttps: true
                  routes: [{methods: [GET], path: /open/*}]
                """);
        String key = space.create("ann", "'allowedIps': ['203.0.113.9']").secret();
        String[] headers = {
            "X-API-Key",
            key,
            "X-Forwarded-For",
            "203.0.113.9",
            "X-Forwarded-Proto",
            "https",
            "X-Original-URL",
            "/closed",
            "X-HTTP-Method-Override",
            "DELETE"
        };
        try (TestProxy proxy = space.proxy()) {
            assertThat(proxy.get("/open/a", "X-API-Key", key).body()).contains("HTTPS_REQUIRED");
            assertThat(proxy.get("/open/../closed", headers).body()).contains("ROUTE_NOT_ALLOWED");
            proxy.get("//open/closed", headers);

            assertThat(proxy.api().calls()).singleElement().satisfies(call -> {
                assertThat(call.target()).isEqualTo("/open/closed");
                assertThat(call.header("X-Forwarded-For")).isEqualTo("203.0.113.9, 127.0.0.1");
                assertThat(call.header("X-HTTP-Method-Override")).isNull();
                assertThat(call.header("X-Original-URL")).isNull();
            });
        }
    }

    @Test
    void preflightsAreAnsweredAndAnswersCarryCorsOnce() {
        TestSpace space = node.newSpace("{keyPrefix: kw_, gateway: {cors: {origins: ['https://app.example']}}}");
        String origin = "https://app.example";
        try (TestProxy proxy = space.proxy()) {
            proxy.api().answerWith((call, exchange) -> {
                exchange.getResponseHeaders().add("Access-Control-Allow-Origin", origin);
                exchange.getResponseHeaders().add("Vary", "Accept");
                TestApi.send(exchange, 200, "{}");
            });
            HttpResponse<String> preflight =
                    proxy.send("OPTIONS", "/", null, "Origin", origin, "Access-Control-Request-Method", "PUT");
            HttpResponse<String> admitted = proxy.get(
                    "/", "Origin", origin, "X-API-Key", space.create("ann").secret());

            assertThat(preflight.statusCode()).isEqualTo(204);
            assertThat(List.of(preflight, admitted, proxy.get("/", "Origin", origin)))
                    .allSatisfy(answer -> assertThat(answer.headers().allValues("Access-Control-Allow-Origin"))
                            .containsExactly(origin));
            assertThat(admitted.headers().allValues("Vary")).containsExactly("Origin", "Accept");
            assertThat(proxy.api().calls()).hasSize(1);
        }
    }

    @Test
    void ofTheAdminPortOnlyTheEndUsersRoutesAreServed() {
        TestSpace space =
                node.newSpace("{keyPrefix: kw_, login: {issuer: \"$ISSUER\", secretEnv: KEYWARD_JWT_SECRET}}");
        String key = space.create("ann").secret();
        try (TestProxy proxy = space.proxy()) {
            assertThat(proxy.get("/api/v1/api-keys", "Authorization", "Bearer " + space.login("ann"))
                            .body())
                    .contains("\"test\"");
            assertThat(proxy.get("/portal/open").body()).contains(Assets.url("base.css"));
            assertThat(proxy.get(Assets.url("base.css")).statusCode()).isEqualTo(200);
            for (String path : List.of("/v1/spaces", "/portal/../v1/spaces", "/api/v1/api-keys/../../../v1/spaces")) {
                assertThat(proxy.get(path, "Authorization", "Bearer " + TestNode.ROOT_KEY)
                                .statusCode())
                        .as(path)
                        .isBetween(400, 404);
            }
            List<String> ofApi = List.of("/metrics", "/healthz", "/", "/assets/1/base.css", "/portals");
            ofApi.forEach(path -> proxy.get(path, "X-API-Key", key));
            assertThat(proxy.api().calls()).extracting(TestApi.Call::target).isEqualTo(ofApi);
        }
    }

    @Test
    void requestsAreSpreadOverTheAddressesThatAnswer() {
        TestSpace space = node.newSpace();
        String key = space.create("ann").secret();
        URI closed = URI.create("http://127.0.0.1:" + FreePorts.one());
        try (TestApi one = new TestApi();
                TestApi other = new TestApi();
                TestProxy proxy = new TestProxy(space, TestNode.PATIENCE, closed, one.url(), other.url())) {
            for (int i = 0; i < 6; i++) {
                assertThat(proxy.send("POST", "/", "body", "X-API-Key", key).statusCode())
                        .isEqualTo(200);
            }
            assertThat(List.of(one, other))
                    .allSatisfy(api -> assertThat(api.calls()).hasSizeBetween(2, 4));
        }
    }

    @Test
    void anHttpsApiMustProveItsName(@TempDir Path folder) throws Exception {
        TestSpace space = node.newSpace();
        String key = space.create("ann").secret();
        TestCertificate certificate = TestCertificate.in(folder);
        HttpsServer api = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        api.setHttpsConfigurator(new HttpsConfigurator(Tls.fromPem(certificate.cert(), certificate.key())));
        api.createContext("/", exchange -> {
            TestApi.send(exchange, 200, new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            exchange.close();
        });
        api.start();
        URI named = URI.create("https://127.0.0.1:" + api.getAddress().getPort());
        String body = "x".repeat(1 << 20);
        SSLContext usual = SSLContext.getDefault();
        try (TestProxy untrusting = new TestProxy(space, TestNode.PATIENCE, named)) {
            SSLContext.setDefault(certificate.client());
            try (TestProxy right = new TestProxy(space, TestNode.PATIENCE, named);
                    TestProxy misnamed = new TestProxy(
                            space, TestNode.PATIENCE, URI.create("https://localhost:" + named.getPort()))) {
                assertThat(right.send("POST", "/", body, "X-API-Key", key).body())
                        .isEqualTo(body);
                assertThat(right.get("/", "X-API-Key", key).statusCode()).isEqualTo(200);
                assertThat(misnamed.send("POST", "/", "x", "X-API-Key", key).body())
                        .contains("cannot be reached");
                assertThat(untrusting.get("/", "X-API-Key", key).body()).contains("cannot be reached");
            }
        } finally {
            SSLContext.setDefault(usual);
            api.stop(0);
        }
    }
}

package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.http.Listener;
import dev.keyward.schemas.codec.Json;
import io.undertow.server.HttpHandler;
import io.undertow.server.ServerConnection;
import io.undertow.util.Headers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.xnio.IoUtils;

/** What must hold for each application of {@code examples/middleware}, run as shipped. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class MiddlewareContract {
    static final Path EXAMPLES = Gateway.EXAMPLES.resolve("middleware");

    private static final String PAGE = "https://app.example";
    private static final String FILE = """
            keyPrefix: mw_
            wildcards: true
            login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET}
            gateway:
              credentials: [bearer, basic, "header:X-Acme-Key", "query:api_key"]
              acceptLogins: true
              cors: {origins: ["https://app.example"]}
              routes:
                - {path: /open, anonymous: true}
                - {methods: [GET], path: /docs/*, scopes: ["docs:read"]}
                - {path: /docs/*, scopes: ["docs:write"]}
            errors:
              - {codes: [DISABLED], status: 402, body: {message: "Оплатите счёт"}}
            """;

    private GuardedApi space;
    private GuardedApi.Key key;
    private List<String> command;
    private GatewayProcess app;
    private Gateway proxy;

    /** Builds the example if it needs that, and gives the command that runs it. */
    abstract List<String> prepare() throws IOException, InterruptedException;

    @BeforeAll
    void start() throws IOException, InterruptedException {
        command = prepare();
        space = GuardedApi.of(FILE);
        key = space.key("Дима + co", "'scopes': ['docs:read', 'news:*']");
        app = start(space.settings().checkPort(), 60);
        proxy = space.behind(Gateway.Kind.PROXY);
    }

    @AfterAll
    void stop() {
        if (app != null) {
            app.stop();
        }
        if (proxy != null) {
            proxy.close();
        }
    }

    @Test
    void theHandlerLearnsWhoCalls() {
        for (Request request : List.of(
                get("/docs/1").bearer(key.secret()).header("X-Auth-Owner", "forged"),
                get("/docs/1").header("X-Acme-Key", key.secret()),
                get("/docs/1?api_key=" + key.secret()))) {
            assertThat(caller(request))
                    .isEqualTo(Json.objectOf(Map.of(
                                    "kind", "key",
                                    "owner", "Дима + co",
                                    "keyId", key.id(),
                                    "scopes", List.of("docs:read", "news:*"),
                                    "deniedScopes", List.of()))
                            .putNull("plan"));
        }
        assertThat(caller(Request.post("/docs", "{}").bearer(space.login("-"))).toString())
                .contains("\"kind\":\"user\"", "\"owner\":\"-\"");
        assertThat(caller(get("/open")).toString()).contains("\"kind\":\"anonymous\"", "\"owner\":null");
    }

    @Test
    void theClientGetsWhatTheProxyWouldSend() {
        GuardedApi.Key unpaid = space.key("bob", "'scopes': ['docs:read']");
        space.patch(unpaid, "{'enabled': false}");
        String elsewhere = space.key("bob", "'scopes': ['docs:read'], 'allowedIps': ['203.0.113.7']")
                .secret();
        Request preflight = Request.of("OPTIONS", "/docs").header("Access-Control-Request-Method", "PUT");
        Map<Request, String> outcomes = Map.of(
                get("/docs").header("Origin", PAGE), "401 MISSING_KEY",
                get("/docs").header("Origin", PAGE).bearer(key.secret()), "200",
                get("/docs").bearer(unpaid.secret()), "402",
                get("/docs").header("X-Acme-Key", key.secret()).header("X-Acme-Key", unpaid.secret()),
                        "401 AMBIGUOUS_KEY",
                Request.post("/docs", "{}").bearer(key.secret()).header("X-Forwarded-Method", "GET"),
                        "403 INSUFFICIENT_SCOPE",
                get("/admin").bearer(key.secret()).header("X-Forwarded-Uri", "/docs"), "403 ROUTE_NOT_ALLOWED",
                get("/docs/%2e%2e/admin").bearer(key.secret()), "403 ROUTE_NOT_ALLOWED",
                get("/docs").bearer(elsewhere).header("X-Forwarded-For", "203.0.113.7"), "403 IP_NOT_ALLOWED",
                preflight.header("Origin", PAGE), "204",
                preflight.header("Origin", "https://other.example"), "403 FORBIDDEN");

        outcomes.forEach((request, outcome) -> {
            Response answer = app.send(request);
            Response expected = proxy.send(request);

            assertThat(answer.outcome()).as("%s", request).isEqualTo(outcome).isEqualTo(expected.outcome());
            assertThat(compared(answer)).as("%s", request).isEqualTo(compared(expected));
            if (answer.status() != 200) {
                assertThat(answer.body()).isEqualTo(expected.body());
            }
        });
    }

    @Test
    void theClientSeesItsLimitAndItsAddressCounts() {
        String limited = space.key(
                        "bob",
                        "'scopes': ['docs:read'], 'allowedIps': ['127.0.0.1'], 'limits': [{'limit': 2, 'windowSeconds': 3600}]")
                .secret();

        Windows.Filled window = Windows.fill(i -> app.send(get("/docs").bearer(limited)));

        assertThat(window.admitted())
                .extracting(answer -> answer.header("X-RateLimit-Remaining"))
                .containsExactly("1", "0");
        assertThat(window.refusal().outcome()).isEqualTo("429 RATE_LIMITED");
        assertThat(window.refusal().headers()).containsKeys("Retry-After", "RateLimit", "RateLimit-Policy");
    }

    @Test
    void withoutKeywardsWordNothingPasses() throws IOException {
        AtomicReference<HttpHandler> behaviour = new AtomicReference<>();
        AtomicReference<String> token = new AtomicReference<>();
        Queue<ServerConnection> asked = new ConcurrentLinkedQueue<>();
        Request request = get("/open").header("Keyward-Token", "the-clients");
        GatewayProcess misled = null;
        try {
            try (Listener other = Listener.open("127.0.0.1", 0, null, exchange -> {
                token.set(String.join(",", exchange.getRequestHeaders().get("Keyward-Token")));
                asked.add(exchange.getConnection());
                behaviour.get().handleRequest(exchange);
            })) {
                misled = start(other.port(), 1);
                for (HttpHandler fault : List.<HttpHandler>of(
                        exchange -> exchange.getResponseSender().send("Welcome"),
                        exchange ->
                                exchange.setStatusCode(302).getResponseHeaders().put(Headers.LOCATION, "/"),
                        exchange -> IoUtils.safeClose(exchange.getConnection()),
                        // It never answers.
                        exchange -> exchange.dispatch(Runnable::run, () -> {}))) {
                    behaviour.set(fault);
                    assertThat(misled.send(request).outcome()).isEqualTo("503 UNAVAILABLE");
                }
                asked.forEach(IoUtils::safeClose);
                assertThat(token).hasValue("the-check-token");
            }
            assertThat(misled.send(request).outcome()).isEqualTo("503 UNAVAILABLE");
        } finally {
            if (misled != null) {
                misled.stop();
            }
        }
    }

    private GatewayProcess start(int checkPort, int timeoutSeconds) throws IOException {
        return GatewayProcess.application(
                Map.of(
                        "KEYWARD_AUTH_URL",
                        "http://127.0.0.1:" + checkPort + "/v1/spaces/" + space.id() + "/auth",
                        "KEYWARD_CHECK_TOKEN",
                        "the-check-token",
                        "KEYWARD_TIMEOUT_SECONDS",
                        String.valueOf(timeoutSeconds)),
                command);
    }

    private JsonNode caller(Request request) {
        return app.send(request).expect(200).json().get("caller");
    }

    /** The headers that a client acts on. */
    private static Map<String, String> compared(Response answer) {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.putAll(answer.headers());
        String ofBody = answer.status() >= 400 ? "|content-type|cache-control" : "";
        headers.keySet().removeIf(name -> !name.matches("(?i)access-control-.*|vary|www-authenticate" + ofBody));
        return headers;
    }
}

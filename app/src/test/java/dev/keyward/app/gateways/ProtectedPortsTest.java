package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static dev.keyward.app.gateways.Request.post;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.Listener;
import dev.keyward.app.Run;
import dev.keyward.app.testing.TestNode;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import io.undertow.server.HttpHandler;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** HTTPS and the check token, on further nodes of the shared installation. */
class ProtectedPortsTest {
    private static final String TOKEN = "check-token-for-tests-0123456789abcdef";

    private static GuardedApi space;
    private static String key;
    private static TestNode verifier;

    @BeforeAll
    static void startVerifier() {
        space = GuardedApi.of("keyPrefix: pp_");
        key = space.key("team-7", "").secret();
        verifier = TestNode.launch(
                        TestNode.shared().kafka(),
                        TestBroker.scratchDirectory(),
                        Map.of("KEYWARD_CHECK_TOKEN", TOKEN),
                        "--roles=verifier")
                .awaitReady();
    }

    @AfterAll
    static void stopVerifier() {
        verifier.close();
    }

    @Test
    void withACertificateBothPortsSpeakHttpsOnly(@TempDir Path dir) throws Exception {
        TestCertificate certificate = TestCertificate.in(dir);
        Request list = get("/v1/spaces/" + space.id() + "/keys").bearer(TestNode.ROOT_KEY);
        try (TestNode node = TestNode.start(
                TestNode.shared().kafka(),
                "--roles=api,verifier",
                "--tls-cert=" + certificate.cert(),
                "--tls-key=" + certificate.key())) {
            int adminPort = node.adminUrl().getPort();
            int checkPort = node.checkUrl().getPort();

            assertThat(list.sendTo(adminPort, certificate.trusting())
                            .expect(200)
                            .body())
                    .contains("team-7");
            assertThat(question("/verify")
                            .sendTo(checkPort, certificate.trusting())
                            .text("code"))
                    .isEqualTo("VALID");
            assertThat(List.of(node.adminUrl(), node.checkUrl()))
                    .allMatch(url -> url.getScheme().equals("https"));
            Map<String, String> client =
                    Map.of("KEYWARD_URL", node.adminUrl().toString(), "KEYWARD_ADMIN_KEY", TestNode.ROOT_KEY);
            assertThat(Run.of(client, "spaces", "list").failedWith(1)).contains("not trusted", "--ca-cert");
            assertThat(Run.of(client, "spaces", "list", "--ca-cert=" + certificate.cert())
                            .succeeded()
                            .out())
                    .contains(space.id());
            assertThatThrownBy(() -> list.sendTo(adminPort)).isInstanceOf(UncheckedIOException.class);
            assertThatThrownBy(() -> question("/verify").sendTo(checkPort)).isInstanceOf(UncheckedIOException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/verify", "/auth", "/auth/nginx", "/auth/envoy/docs"})
    void everyCheckRouteWantsTheToken(String route) {
        int port = verifier.checkUrl().getPort();
        Request question = question(route);

        assertThat(question.header("Keyward-Token", TOKEN).sendTo(port).status())
                .isEqualTo(200);
        assertThat(question.sendTo(port).expect(401).toString()).contains("Keyward-Token");
        for (String wrong : List.of("", TOKEN + "0", TOKEN.substring(1), TestNode.ROOT_KEY)) {
            assertThat(question.header("Keyward-Token", wrong)
                            .sendTo(port)
                            .expect(401)
                            .toString())
                    .doesNotContain("0123456789", "team-7");
        }
    }

    @Test
    void theVerifyCommandSendsTheTokenFromItsVariable() {
        String[] verify = {"verify", "--check-url=" + verifier.checkUrl(), "--space=" + space.id(), key};
        assertThat(Run.of(Map.of(), verify).failedWith(1)).contains("Keyward-Token");
        assertThat(Run.of(Map.of("KEYWARD_CHECK_TOKEN", TOKEN), verify)
                        .succeeded()
                        .out())
                .contains("VALID");
    }

    @Test
    void healthRoutesNeedNoToken() {
        verifier.check().get("/healthz").expect(200);
        verifier.check().get("/readyz").expect(200);
    }

    @ParameterizedTest
    @EnumSource(names = {"NGINX", "CADDY", "TRAEFIK"})
    void aGatewaySendsTheTokenToKeywardAlone(Gateway.Kind kind) {
        try (Gateway gateway =
                new Gateway(kind, space.settings().asking(verifier.checkUrl().getPort(), TOKEN))) {
            assertThat(gateway.send(get("/").bearer(key)).expect(200).toString())
                    .doesNotContain(TOKEN);
            assertThat(gateway.outcome(get("/").bearer(key).header("Keyward-Token", "the client's own")))
                    .isEqualTo("200");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NGINX", "CADDY", "TRAEFIK"})
    void throughAGatewayAnOutageIsNoBadKey(Gateway.Kind kind) {
        HttpHandler unready =
                exchange -> AnswerWriter.refuse(exchange, Refusal.of(ErrorCode.UNAVAILABLE, "Not ready."));
        try (Listener check = Listener.open("127.0.0.1", 0, null, unready);
                Gateway gateway = new Gateway(kind, space.settings().asking(check.port(), null))) {
            assertThat(gateway.outcome(get("/").bearer(key))).isEqualTo("503 UNAVAILABLE");

            check.close();
            assertThat(gateway.outcome(get("/").bearer(key)))
                    .isEqualTo(
                            switch (kind) {
                                case CADDY -> "502";
                                case TRAEFIK -> "500";
                                default -> "503 UNAVAILABLE";
                            });
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NGINX", "CADDY", "TRAEFIK"})
    void a503ForOneCallerShutsOutNoOther(Gateway.Kind kind) {
        // As verifiers answer while they lack the keys for a space's login tokens.
        HttpHandler keysOnly = exchange -> {
            if (exchange.getRequestHeaders().contains("Authorization")) {
                AnswerWriter.refuse(exchange, Refusal.of(ErrorCode.UNAVAILABLE, "No key set."));
            }
        };
        try (Listener check = Listener.open("127.0.0.1", 0, null, keysOnly);
                Gateway gateway = new Gateway(kind, space.settings().asking(check.port(), null))) {
            for (int i = 0; i < 3; i++) {
                assertThat(gateway.outcome(get("/").bearer("a.login.token"))).isEqualTo("503 UNAVAILABLE");
            }
            assertThat(gateway.outcome(get("/").apiKey(key))).isEqualTo("200");
        }
    }

    private static Request question(String route) {
        String path = "/v1/spaces/" + space.id() + route;
        return route.equals("/verify")
                ? post(path, "{'key': '" + key + "'}")
                : get(path).bearer(key);
    }
}

package dev.keyward.api.login;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.jwk.JWKSet;
import dev.keyward.api.http.Listener;
import dev.keyward.api.http.Pems;
import dev.keyward.api.http.Tls;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.handlers.ConnectHandler;
import io.undertow.server.handlers.ResponseCodeHandler;
import io.undertow.util.Headers;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fetches from an issuer on loopback, through a proxy on loopback. */
class ProxyVariablesTest {
    private static final SSLSocketFactory USUAL = HttpsURLConnection.getDefaultSSLSocketFactory();
    private static final List<String> TUNNELS = new CopyOnWriteArrayList<>();

    private static volatile String password;
    private static String keySet;
    private static Listener issuer;
    private static Listener proxy;

    @BeforeAll
    static void start(@TempDir Path dir) throws Exception {
        KeyPair pair = Pems.keyPair("EC", 256);
        X509Certificate certificate = Pems.certificate("id", pair, "id", pair);
        Path pem = Files.writeString(
                dir.resolve("pem"), Pems.text(new JcaPKCS8Generator(pair.getPrivate(), null), certificate));
        keySet = new JWKSet(KeySetTest.key("a")).toString();
        issuer = Listener.open("127.0.0.1", 0, Tls.fromPem(pem, pem), ProxyVariablesTest::publish);
        proxy = Listener.open("127.0.0.1", 0, null, ProxyVariablesTest::tunnel);

        KeyStore trusted = KeyStore.getInstance("JKS");
        trusted.load(null, null);
        trusted.setCertificateEntry("id", certificate);
        TrustManagerFactory managers = TrustManagerFactory.getInstance("PKIX");
        managers.init(trusted);
        SSLContext client = SSLContext.getInstance("TLS");
        client.init(null, managers.getTrustManagers(), null);
        HttpsURLConnection.setDefaultSSLSocketFactory(client.getSocketFactory());
    }

    @AfterAll
    static void stop() {
        HttpsURLConnection.setDefaultSSLSocketFactory(USUAL);
        proxy.close();
        issuer.close();
    }

    @BeforeEach
    void reset() {
        TUNNELS.clear();
        password = null;
    }

    @ParameterizedTest
    @CsvSource({"HTTPS_PROXY, http://127.0.0.1:%d", "https_proxy, 127.0.0.1:%d", "HTTPS_PROXY, HTTP://127.0.0.1:%d/"})
    void aKeySetComesThroughTheProxy(String variable, String form) {
        assertThat(fetch("https://127.0.0.1:" + issuer.port(), Map.of(variable, form.formatted(proxy.port()))))
                .hasSize(1);
        assertThat(TUNNELS).hasSize(1);
    }

    @Test
    void theProxyGetsItsPassword() {
        password = "ada:p@ss:word";
        String url = "http://ada:p%40ss:word@127.0.0.1:" + proxy.port();

        assertThat(fetch("https://127.0.0.1:" + issuer.port(), Map.of("HTTPS_PROXY", url)))
                .hasSize(1);
        assertThat(TUNNELS).hasSize(1);
    }

    @Test
    void anExemptHostAndPlainHttpAreReachedDirectly() {
        String url = "http://127.0.0.1:" + proxy.port();
        assertThat(fetch("https://127.0.0.1:" + issuer.port(), Map.of("HTTPS_PROXY", url, "NO_PROXY", "127.0.0.1")))
                .hasSize(1);
        try (Listener plain = Listener.open("127.0.0.1", 0, null, ProxyVariablesTest::publish)) {
            assertThat(fetch("http://127.0.0.1:" + plain.port(), Map.of("HTTPS_PROXY", url)))
                    .hasSize(1);
        }
        assertThat(TUNNELS).isEmpty();
    }

    @Test
    void aProxyThatCannotBeUsedIsNeitherBypassedNorRepeated() {
        ProxyVariables variables = new ProxyVariables(Map.of("HTTPS_PROXY", "ftp://ada:hunter2@127.0.0.1"));

        assertThatThrownBy(() -> variables.open(URI.create("https://127.0.0.1:" + issuer.port())))
                .hasMessageContaining("HTTPS_PROXY must have the form")
                .hasMessageNotContaining("hunter2");
    }

    /** Nothing is fetched here. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            *                        | id.example        | true
            a.example, ID.example    | id.example        | true
            example                  | id.example        | true
            .id.example              | id.example        | true
            *.example                | a.id.example.     | true
            id.example:443           | id.example        | true
            id.example:8443          | id.example        | false
            d.example                | id.example        | false
            ,                        | id.example        | false
            a.example 203.0.113.0/24 | 203.0.113.10      | true
            113.10                   | 203.0.113.10      | false
            2001:db8::1              | [2001:db8:0::1]   | true
            [2001:db8::1]:8443       | [2001:db8::1]:8443 | true
            """)
    void noProxyListsHostsDomainsAndRanges(String list, String host, boolean exempt) {
        assertThat(new ProxyVariables(Map.of("no_proxy", list)).isExempt(URI.create("https://" + host + "/keys")))
                .isEqualTo(exempt);
    }

    private static List<SigningKey> fetch(String url, Map<String, String> environment) {
        RemoteKeySet remote = new RemoteKeySet(url, new ProxyVariables(environment), Runnable::run, System::nanoTime);
        remote.refreshIfDue();
        return remote.keys();
    }

    /** The connection is closed, so that each fetch needs a tunnel of its own. */
    private static void publish(HttpServerExchange exchange) {
        exchange.setPersistent(false).getResponseSender().send(keySet);
    }

    private static void tunnel(HttpServerExchange exchange) throws Exception {
        String presented = exchange.getRequestHeaders().getFirst(Headers.PROXY_AUTHORIZATION);
        if (password != null
                && !("Basic " + Base64.getEncoder().encodeToString(password.getBytes(UTF_8))).equals(presented)) {
            exchange.setStatusCode(407).getResponseHeaders().put(Headers.PROXY_AUTHENTICATE, "Basic realm=\"proxy\"");
            return;
        }
        TUNNELS.add(exchange.getRequestURI());
        // It leads to the test's issuer, whatever was asked for.
        exchange.setRequestPath("127.0.0.1:" + issuer.port());
        new ConnectHandler(ResponseCodeHandler.HANDLE_405).handleRequest(exchange);
    }
}

package dev.keyward.webhooks.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.keyward.schemas.webhooks.DeliveryAttempt;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** A receiver with TLS on loopback, trusted as an operator would have it: through the JVM's trust store. */
@Isolated
class HttpsDeliveryTest {
    private static final String TRUST_STORE = "javax.net.ssl.trustStore";
    private static final String PASSWORD = "password";

    private final List<String> bodies = new CopyOnWriteArrayList<>();

    @Test
    void onlyATrustedCertificateForTheNameGetsTheEvent(@TempDir Path folder) throws Exception {
        Path store = certificateFor("receiver.test", folder);
        HttpsServer server = serve(store);
        String url = "https://receiver.test:" + server.getAddress().getPort() + "/";
        try (ReceiverClient trusting = clientTrusting(store);
                ReceiverClient ordinary = client()) {
            assertThat(post(ordinary, url).error()).startsWith("TLS failed");
            assertThat(post(trusting, url.replace("receiver", "other")).error()).startsWith("TLS failed");
            assertThat(bodies).isEmpty();

            assertThat(post(trusting, url).status()).isEqualTo(204);
            assertThat(bodies).containsExactly("{}");
        } finally {
            server.stop(0);
        }
    }

    private static DeliveryAttempt post(ReceiverClient client, String url) {
        return client.post(
                        url,
                        new Message("evt_1", "type", "source", "{}".getBytes(UTF_8)),
                        List.of(SigningSecret.random()))
                .attempt();
    }

    /** Every name stands for loopback. */
    private static ReceiverClient client() {
        return new ReceiverClient(
                new AddressGuard(List.of("127.0.0.1")),
                host -> InetAddress.getAllByName("127.0.0.1"),
                Duration.ofMinutes(1));
    }

    private static ReceiverClient clientTrusting(Path store) {
        String before = System.setProperty(TRUST_STORE, store.toString());
        try {
            return client();
        } finally {
            if (before == null) {
                System.clearProperty(TRUST_STORE);
            } else {
                System.setProperty(TRUST_STORE, before);
            }
        }
    }

    /** JKS, whose certificates can be read without its password. */
    private static Path certificateFor(String name, Path folder) throws Exception {
        Path store = folder.resolve("receiver.jks");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", store.toString()));
        command.addAll(
                List.of("-genkeypair -keyalg EC -storetype JKS -storepass %s -keypass %s -dname CN=%s -ext SAN=dns:%s"
                        .formatted(PASSWORD, PASSWORD, name, name)
                        .split(" ")));
        Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
        assertThat(keytool.waitFor()).as(output).isZero();
        return store;
    }

    private HttpsServer serve(Path store) throws Exception {
        KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
        keys.init(KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(tls));
        server.createContext("/", exchange -> {
            try (exchange) {
                bodies.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
                exchange.sendResponseHeaders(204, -1);
            }
        });
        server.start();
        return server;
    }
}

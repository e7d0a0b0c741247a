package dev.keyward.webhooks.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.keyward.schemas.webhooks.DeliveryAttempt;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The client against receivers on loopback that behave badly. */
class ReceiverClientTest {
    private static final Message MESSAGE =
            new Message("evt_1", "type", "source", "{\"name\":\"Дима\"}".getBytes(UTF_8));

    private final SigningSecret secret = SigningSecret.random();
    private final AtomicInteger requests = new AtomicInteger();
    private final AtomicReference<String> addressOfName = new AtomicReference<>("127.0.0.1");
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private ReceiverClient client = client(Duration.ofMinutes(1));

    ReceiverClientTest() throws IOException {
        server.setExecutor(threads);
        server.start();
    }

    @AfterEach
    void stop() {
        client.close();
        threads.shutdownNow();
        server.stop(0);
    }

    @Test
    void theStandardsOwnLibraryAcceptsEitherSecret() throws Exception {
        SigningSecret other = SigningSecret.random();
        Map<String, List<String>> headers = new ConcurrentHashMap<>();
        String url = serve(exchange -> {
            exchange.getRequestHeaders().forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values));
            exchange.sendResponseHeaders(204, -1);
        });

        assertThat(client.post(url, MESSAGE, List.of(secret, other)).attempt().delivered())
                .isTrue();

        for (SigningSecret each : List.of(secret, other)) {
            new com.standardwebhooks.Webhook(each.reveal())
                    .verify(
                            new String(MESSAGE.body(), UTF_8),
                            java.net.http.HttpHeaders.of(headers, (name, value) -> true));
        }
    }

    @Test
    void aNameThatLaterStandsForAnUnlistedAddressIsRefused() {
        String url = serve(exchange -> {
            exchange.getResponseHeaders().add("Connection", "close");
            exchange.sendResponseHeaders(204, -1);
        });
        assertThat(post(url).delivered()).isTrue();

        addressOfName.set("127.0.0.2");

        assertThat(post(url).error()).contains("--webhook-allow");
        assertThat(post(url.replace("http:", "https:")).error()).contains("not public");
        assertThat(requests).hasValue(1);
    }

    @Test
    void oneConnectionServesABacklog() {
        Set<InetSocketAddress> connections = ConcurrentHashMap.newKeySet();
        String url = serve(exchange -> {
            connections.add(exchange.getRemoteAddress());
            boolean withBody = requests.get() % 2 == 0;
            exchange.sendResponseHeaders(withBody ? 200 : 204, withBody ? 2 : -1);
            if (withBody) {
                exchange.getResponseBody().write("ok".getBytes(UTF_8));
            }
        });

        assertThat(Stream.generate(() -> post(url)).limit(4)).allMatch(DeliveryAttempt::delivered);
        assertThat(connections).hasSize(1);
    }

    @Test
    void aRedirectIsAFailureAndIsNotFollowed() {
        String url = serve(exchange -> {
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.sendResponseHeaders(307, -1);
        });

        assertThat(post(url).error()).contains("307", "not followed");
        assertThat(requests).hasValue(1);
    }

    @Test
    void anAnswerWithoutEndIsCutOffAndShownAsOneLine() {
        String url = serve(exchange -> {
            exchange.getResponseHeaders().add("Retry-After", "120");
            exchange.sendResponseHeaders(429, 0);
            while (!threads.isShutdown()) {
                exchange.getResponseBody().write("<b>\u001b\r\n".getBytes(UTF_8));
            }
        });

        ReceiverClient.Outcome outcome = client.post(url, MESSAGE, List.of(secret));

        assertThat(outcome.attempt().answer()).isEqualTo("<b> ".repeat(50));
        assertThat(outcome.retryAfter()).isEqualTo(Duration.ofMinutes(2));
    }

    @Test
    void aSuccessCountsThoughItsBodyNeverComes() {
        String url = serve(exchange -> {
            exchange.sendResponseHeaders(200, 100);
            exchange.getResponseBody().flush();
            await().forever().until(threads::isShutdown);
        });

        assertThat(post(url).delivered()).isTrue();
    }

    @Test
    void aReceiverThatHangsIsGivenUp() {
        client.close();
        client = client(Duration.ofSeconds(1));

        assertThat(post(serve(exchange -> await().forever().until(threads::isShutdown)))
                        .error())
                .startsWith("No answer came");
    }

    private ReceiverClient client(Duration timeout) {
        return new ReceiverClient(
                new AddressGuard(List.of("127.0.0.1")), host -> InetAddress.getAllByName(addressOfName.get()), timeout);
    }

    private DeliveryAttempt post(String url) {
        return client.post(url, MESSAGE, List.of(secret)).attempt();
    }

    private String serve(HttpHandler handler) {
        server.createContext("/", exchange -> {
            try (exchange) {
                requests.incrementAndGet();
                exchange.getRequestBody().readAllBytes();
                handler.handle(exchange);
            }
        });
        return "http://localhost:" + server.getAddress().getPort() + "/";
    }
}

package dev.keyward.app.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.TestApi;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestProxy;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.app.testing.TopicRecords;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.FreePorts;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The table of retries, judged by the API's own count of calls. Killed processes are in the benchmarks' module. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RetriesTest {
    private static final String FILE = """
            keyPrefix: kw_
            gateway:
              idempotency: {onChangedBody: %s}
              routes:
                - {path: /open, anonymous: true}
                - {path: /*}
            """;

    private final TestSpace space = TestNode.shared().newSpace(FILE.formatted("refuse"));
    private final String key = space.create("ann").secret();
    private TestProxy proxy;
    private String id;

    @BeforeAll
    void awaitTheTopic() {
        try (TestProxy first = space.proxy()) {
            await().atMost(TestNode.PATIENCE)
                    .until(() -> first.send("POST", "/", "", "X-API-Key", key, "Idempotency-Key", "first")
                                    .statusCode()
                            == 200);
        }
    }

    @BeforeEach
    void open() {
        proxy = space.proxy();
        id = UUID.randomUUID().toString();
    }

    @AfterEach
    void close() {
        proxy.close();
    }

    @Test
    void aRetryGetsTheFirstAnswerWhichIsStoredOnlySealed() {
        proxy.api().answerWith((call, exchange) -> {
            exchange.getResponseHeaders().add("Location", "/orders/" + call.number());
            TestApi.send(exchange, 500, "{\"card\": \"private-" + call.number() + "\"}");
        });
        assertThat(post("{}").headers().firstValue("Idempotent-Replayed")).isEmpty();

        String sibling = space.create("ann", "'limits': [{'limit': 1, 'windowSeconds': 2678400}]")
                .secret();
        String[] headers = {"X-API-Key", sibling, "X-Idempotency-Key", '"' + id + '"'};
        HttpResponse<String> again = proxy.send("POST", "/orders", "{}", headers);

        assertThat(again.statusCode() + again.body()).isEqualTo("500{\"card\": \"private-1\"}");
        assertThat(again.headers().map())
                .containsEntry("Idempotent-Replayed", List.of("true"))
                .containsEntry("Location", List.of("/orders/1"))
                .containsEntry("X-RateLimit-Remaining", List.of("0"));
        assertThat(proxy.send("POST", "/orders", "{}", headers).statusCode()).isEqualTo(429);
        assertThat(proxy.api().calls()).hasSize(1);
        try (Cluster cluster = Cluster.connect(space.node().kafka(), Set.of(Topic.REPLAYS))) {
            assertThat(TopicRecords.all(cluster, Topic.REPLAYS))
                    .isNotEmpty()
                    .allSatisfy(record ->
                            assertThat(new String(record.value(), ISO_8859_1)).doesNotContain("private", "orders", id));
        }
    }

    @Test
    void anotherRequestUnderTheSameKeyIsRefused() {
        String large = "x".repeat(300_000);
        post(large + "a");

        assertThat(List.of(
                        post(large + "b"), send("PUT", "/orders", large + "a"), send("POST", "/orders?x", large + "a")))
                .allSatisfy(answer ->
                        assertThat(answer.statusCode() + answer.body()).contains("409", "IDEMPOTENCY_KEY_REUSED"));
        assertThat(post(large + "a").body()).isEqualTo("{\"call\": 1}");
        assertThat(proxy.api().calls())
                .singleElement()
                .extracting(TestApi.Call::body)
                .isEqualTo(large + "a");
    }

    @Test
    void aSpaceMayReplayAChangedBodyAndWordItsRefusals() {
        TestSpace lenient = TestNode.shared()
                .newSpace(FILE.formatted("replay")
                        + "errors: [{codes: [IDEMPOTENCY_KEY_REUSED], status: 422, body: {no: 1}}]");
        String[] headers = {"X-API-Key", lenient.create("ann").secret(), "Idempotency-Key", id};
        post("in another space");
        try (TestProxy other = lenient.proxy()) {
            other.send("PATCH", "/orders", "one", headers);

            assertThat(other.send("PATCH", "/orders", "two", headers).body()).isEqualTo("{\"call\": 1}");
            assertThat(other.send("DELETE", "/orders", null, headers).statusCode())
                    .isEqualTo(422);
            assertThat(other.api().calls()).hasSize(1);
        }
    }

    @Test
    void otherOwnersReadsAndAnonymousCallersAreNotReplayed() {
        post("");
        proxy.send("POST", "/orders", "", "X-API-Key", space.create("bob").secret(), "Idempotency-Key", id);
        for (int i = 0; i < 2; i++) {
            send("GET", "/orders", null);
            proxy.send("POST", "/open", "", "Idempotency-Key", id);
        }
        id = "x".repeat(256);

        assertThat(post("").statusCode()).isEqualTo(400);
        assertThat(proxy.api().calls()).hasSize(6);
    }

    @Test
    void attemptsThatComeTogetherWaitForOneCall() {
        List<CompletableFuture<HttpResponse<String>>> attempts = Stream.generate(() -> TestProxy.sendTo(
                        proxy.url().resolve("/orders"), "POST", "{}", "X-API-Key", key, "Idempotency-Key", id))
                .limit(30)
                .toList();

        assertThat(attempts)
                .allSatisfy(answer -> assertThat(answer.join().body()).isEqualTo("{\"call\": 1}"));
        assertThat(proxy.api().calls()).hasSize(1);
    }

    @Test
    void aClientThatHungUpGetsTheAnswerOnItsRetry() throws IOException {
        CountDownLatch left = new CountDownLatch(1);
        String full = "y".repeat(512 * 1024);
        proxy.api().answerWith((call, exchange) -> {
            left.await();
            TestApi.send(exchange, 201, full);
        });
        String head = "POST /orders HTTP/1.1\nHost: api\nContent-Length: 2\nX-API-Key: " + key + "\nIdempotency-Key: "
                + id + "\n\n";
        try (Wire brokenOff = Wire.to(proxy.url())) {
            brokenOff.send(head + "{");
        }
        try (Wire client = Wire.to(proxy.url())) {
            client.send(head + "{}");
            await().atMost(TestNode.PATIENCE).until(() -> !proxy.api().calls().isEmpty());
            client.socket().setSoLinger(true, 0);
        }
        left.countDown();

        assertThat(post("{}").body()).isEqualTo(full);
        assertThat(proxy.api().calls()).hasSize(1);
    }

    @Test
    void anApiThatWasAwayOrBusyGetsANewAttempt() {
        try (TestProxy nowhere =
                new TestProxy(space, TestNode.PATIENCE, URI.create("http://127.0.0.1:" + FreePorts.one()))) {
            assertThat(nowhere.send("POST", "/orders", "{}", "X-API-Key", key, "Idempotency-Key", id)
                            .statusCode())
                    .isEqualTo(502);
        }
        proxy.api()
                .answerWith((call, exchange) ->
                        TestApi.send(exchange, List.of(429, 503, 204).get(call.number() - 1), ""));

        assertThat(Stream.generate(() -> post("{}").statusCode()).limit(4)).containsExactly(429, 503, 204, 204);
        assertThat(proxy.api().calls()).hasSize(3);
    }

    @Test
    void anAnswerThatIsTooLargeOrBrokenIsNeverAskedForAgain() {
        String large = "z".repeat(512 * 1024 + 1);
        proxy.api().answerWith((call, exchange) -> {
            if (call.body().equals("break")) {
                throw new IOException("The API dies");
            }
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(large.getBytes(UTF_8));
        });
        assertThat(post("").body()).isEqualTo(large);
        assertThat(post("").body()).contains("IDEMPOTENCY_OUTCOME_UNKNOWN", "512 KiB");

        id += "-2";
        assertThat(post("break").statusCode()).isEqualTo(502);
        assertThat(post("break").body()).contains("IDEMPOTENCY_OUTCOME_UNKNOWN", "broke");
        assertThat(proxy.api().calls()).hasSize(2);
    }

    @Test
    void aWriteThatTimedOutIsNeverSentAgain() throws IOException {
        try (ServerSocket silent = Wire.listen();
                TestProxy hasty = new TestProxy(space, Duration.ofSeconds(1), Wire.urlOf(silent))) {
            assertThat(hasty.send("POST", "/orders", null, "X-API-Key", key, "Idempotency-Key", id)
                            .body())
                    .contains("UPSTREAM_TIMEOUT", "504");
        }
        assertThat(post(null).body()).contains("IDEMPOTENCY_OUTCOME_UNKNOWN", "timed out");
        assertThat(proxy.api().calls()).isEmpty();
    }

    private HttpResponse<String> post(String body) {
        return send("POST", "/orders", body);
    }

    private HttpResponse<String> send(String method, String target, String body) {
        return proxy.send(method, target, body, "X-API-Key", key, "Idempotency-Key", id);
    }
}

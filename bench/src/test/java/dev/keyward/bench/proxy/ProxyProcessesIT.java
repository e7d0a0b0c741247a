package dev.keyward.bench.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.cluster.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Two proxies with 256 MiB of heap and a broker, each a process. The API's own count of calls is the judge. */
@EnabledOnOs(OS.LINUX)
@Tag("long")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ProxyProcessesIT {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final int MIB = 1 << 20;

    private final Workspace lab = Workspace.open("proxy-processes", Workspace.FRUGAL_JVM);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, Integer> calls = new ConcurrentHashMap<>();
    private final List<NodeProcess> proxies = new ArrayList<>();
    private final List<Integer> ports = List.of(Ports.next(), Ports.next());
    private volatile CountDownLatch gate = new CountDownLatch(0);
    private HttpServer api;
    private NodeProcess home;
    private String key;

    @BeforeAll
    void start() throws IOException {
        api = HttpServer.create(new InetSocketAddress(Ports.ADDRESS, 0), 256);
        api.setExecutor(threads);
        api.createContext("/", this::answer);
        api.start();
        home = NodeProcess.alone(lab, "home", List.of()).start().awaitReady();
        home.admin()
                .send("PUT", "/v1/spaces/shop", Map.of("keyPrefix", "kw_", "gateway", Map.of("idempotency", Map.of())))
                .require();
        key = home.admin()
                .send("POST", "/v1/spaces/shop/keys", Map.of("owner", "ann", "name", "test"))
                .require()
                .path("key")
                .asText();
        for (int port : ports) {
            proxies.add(NodeProcess.of(
                    lab,
                    "proxy-" + port,
                    "verifier",
                    home.bootstrapServers(),
                    List.of("-Xmx256m"),
                    "--upstream=http://127.0.0.1:" + api.getAddress().getPort(),
                    "--proxy-port=" + port,
                    "--proxy-space=shop"));
        }
    }

    @BeforeEach
    void revive() {
        gate.countDown();
        proxies.stream().filter(proxy -> !proxy.process().isAlive()).forEach(NodeProcess::start);
        for (int proxy : List.of(0, 1)) {
            proxies.get(proxy).awaitReady();
            Await.until(
                    "a write",
                    PATIENCE,
                    () -> post(proxy, "probe-" + UUID.randomUUID()).isSuccess());
        }
    }

    @AfterAll
    void stop() {
        lab.close();
        api.stop(0);
        threads.shutdownNow();
    }

    @Test
    void manyAttemptsAtOnceOverTwoProxiesMakeOneCallEach() {
        List<CompletableFuture<JsonClient.Answer>> attempts = IntStream.range(0, 200)
                .mapToObj(i -> postLater(i % 2, "race-" + i / 10))
                .toList();

        for (int i = 0; i < attempts.size(); i++) {
            assertThat(attempts.get(i).join().text()).isEqualTo("race-" + i / 10 + " 1");
        }
        assertThat(calls.values()).containsOnly(1);
    }

    @Test
    void aRetryWaitsForASlowCallAndADrainingProxyFinishesIt() {
        CompletableFuture<JsonClient.Answer> first = heldAtTheApi("slow");
        JsonClient.Answer waited = post(1, "slow");
        assertThat(waited.text()).contains("IDEMPOTENCY_IN_PROGRESS");
        assertThat(waited.headers().firstValue("Retry-After")).isPresent();

        proxies.get(0).process().handle().destroy();
        Await.until(
                "the drain",
                PATIENCE,
                () -> new JsonClient(ports.get(0)).get("/").status() == 503);
        gate.countDown();

        assertThat(first.join().text()).isEqualTo("slow 1");
        proxies.get(0).process().stop();
        assertThat(post(1, "slow").text()).isEqualTo("slow 1");
    }

    @Test
    void aProxyThatIsKilledAtEachStepLetsNothingThroughTwice() throws IOException {
        assertThat(post(0, "answered").text()).isEqualTo("answered 1");
        CompletableFuture<JsonClient.Answer> calling = heldAtTheApi("calling");
        CompletableFuture<JsonClient.Answer> answering = postLater(0, "answering");
        Await.until("half an answer", PATIENCE, () -> calls.containsKey("answering"));
        try (Socket reading = new Socket(Ports.ADDRESS, ports.get(0))) {
            reading.getOutputStream()
                    .write(
                            ("POST / HTTP/1.1\r\nHost: api\r\nContent-Length: 2\r\nIdempotency-Key: reading\r\nX-API-Key: "
                                            + key + "\r\n\r\n{")
                                    .getBytes(UTF_8));
            // These are killed around their claims, each wherever it has come to.
            List<CompletableFuture<JsonClient.Answer>> claiming = IntStream.range(0, 30)
                    .mapToObj(i -> postLater(0, "claiming-" + i))
                    .toList();
            Await.until("a claim", PATIENCE, () -> calls.keySet().stream().anyMatch(id -> id.startsWith("claiming")));
            proxies.get(0).process().kill();
            claiming.forEach(CompletableFuture::join);
        }
        gate.countDown();

        assertThat(List.of(calling.join(), answering.join())).noneMatch(JsonClient.Answer::isSuccess);
        assertThat(post(1, "answered").text()).isEqualTo("answered 1");
        assertThat(post(1, "reading").text()).isEqualTo("reading 1");
        assertThat(List.of(post(1, "calling"), post(1, "answering")))
                .allSatisfy(retry -> assertThat(retry.text()).contains("IDEMPOTENCY_OUTCOME_UNKNOWN", "died"));
        List<CompletableFuture<JsonClient.Answer>> retries = IntStream.range(0, 30)
                .mapToObj(i -> postLater(1, "claiming-" + i))
                .toList();
        for (int i = 0; i < retries.size(); i++) {
            assertThat(retries.get(i).join().text())
                    .containsAnyOf("claiming-" + i + " 1", "IDEMPOTENCY_OUTCOME_UNKNOWN");
        }
        proxies.get(0).wipe();
        revive();
        assertThat(post(0, "answered").text()).isEqualTo("answered 1");
        assertThat(post(0, "calling").text()).contains("IDEMPOTENCY_OUTCOME_UNKNOWN");
        assertThat(calls.values()).containsOnly(1);
    }

    @Test
    void withKafkaAwayOnlyWritesWithAKeyAreRefusedAndNoKeyIsUsedUp() {
        post(0, "before");
        CompletableFuture<JsonClient.Answer> underWay = heldAtTheApi("under-way");
        home.process().pause();
        try {
            gate.countDown();
            assertThat(underWay.join().text()).isEqualTo("under-way 1");
            assertThat(List.of(postLater(0, "during"), postLater(1, "before")))
                    .allSatisfy(answer -> assertThat(answer.join().status()).isEqualTo(503));
            assertThat(calls).doesNotContainKey("during");
            assertThat(client(0).send("POST", "/", "{}").status()).isEqualTo(200);
        } finally {
            home.process().resume();
        }
        for (String id : List.of("during", "under-way", "before")) {
            Await.until(id, PATIENCE, () -> post(1, id).text().equals(id + " 1"));
        }
    }

    @Test
    void aGibibytePassesEachWay() throws IOException {
        HttpURLConnection call = (HttpURLConnection) URI.create("http://127.0.0.1:" + ports.get(1) + "/large")
                .toURL()
                .openConnection(Proxy.NO_PROXY);
        call.setRequestProperty("X-API-Key", key);
        call.setRequestProperty("Idempotency-Key", "large");
        call.setDoOutput(true);
        call.setFixedLengthStreamingMode(1024L * MIB);
        String sent = Long.toString(writeGibibyte(call.getOutputStream()));

        assertThat(call.getHeaderField("Checksum")).isEqualTo(sent);
        assertThat(Long.toString(checksum(call.getInputStream()))).isEqualTo(sent);
    }

    private void answer(HttpExchange exchange) throws IOException {
        long checksum = checksum(exchange.getRequestBody());
        String id = exchange.getRequestHeaders().getFirst("Idempotency-Key");
        if ("large".equals(id)) {
            exchange.getResponseHeaders().set("Checksum", Long.toString(checksum));
            exchange.sendResponseHeaders(200, 0);
            writeGibibyte(exchange.getResponseBody());
            return;
        }
        if ("answering".equals(id)) {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write('a');
            exchange.getResponseBody().flush();
        }
        byte[] text = (id + " " + (id == null ? 0 : calls.merge(id, 1, Integer::sum))).getBytes(UTF_8);
        try (exchange) {
            gate.await();
            exchange.sendResponseHeaders(200, text.length);
            exchange.getResponseBody().write(text);
        } catch (InterruptedException e) {
            throw Await.interrupted(e);
        }
    }

    private static long writeGibibyte(OutputStream to) throws IOException {
        byte[] block = new byte[MIB];
        new Random(1).nextBytes(block);
        try (CheckedOutputStream out = new CheckedOutputStream(to, new CRC32())) {
            for (int i = 0; i < 1024; i++) {
                out.write(block);
            }
            return out.getChecksum().getValue();
        }
    }

    private static long checksum(InputStream from) throws IOException {
        CheckedInputStream in = new CheckedInputStream(from, new CRC32());
        in.transferTo(OutputStream.nullOutputStream());
        return in.getChecksum().getValue();
    }

    private CompletableFuture<JsonClient.Answer> heldAtTheApi(String id) {
        gate = new CountDownLatch(1);
        CompletableFuture<JsonClient.Answer> first = postLater(0, id);
        Await.until("the call", PATIENCE, () -> calls.containsKey(id));
        return first;
    }

    private CompletableFuture<JsonClient.Answer> postLater(int proxy, String id) {
        return CompletableFuture.supplyAsync(() -> post(proxy, id), threads);
    }

    private JsonClient.Answer post(int proxy, String id) {
        return client(proxy).withHeader("Idempotency-Key", id).send("POST", "/", "{}");
    }

    private JsonClient client(int proxy) {
        return new JsonClient(ports.get(proxy)).withHeader("X-API-Key", key).withTimeout(PATIENCE);
    }
}

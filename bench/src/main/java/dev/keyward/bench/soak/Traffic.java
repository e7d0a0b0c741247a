package dev.keyward.bench.soak;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.schemas.keys.Base32;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A little of everything that callers do, each at a fixed rate. Every answer is checked. */
final class Traffic implements AutoCloseable {
    private static final String SPACE = "/v1/spaces/soak";
    private static final int STANDING_KEYS = 2_000;
    private static final int OWNERS = 200;
    private static final String SPACE_FILE = """
            {"name": "Edition %s", "keyPrefix": "soak_", "selfService": {"manageScope": "keys:manage"},
             "limits": {"perKey": [{"limit": 10000, "windowSeconds": 60}], "anonymous": [{"limit": 10, "windowSeconds": 60}]},
             "gateway": {"routes": [{"path": "/public", "anonymous": true}, {"path": "/private/*", "scopes": ["read"]}]}}""";

    private final NodeProcess node;
    private final String rootKey;
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(12);
    private final LongAdder requests = new LongAdder();
    private final LongAdder failures = new LongAdder();
    private final AtomicInteger serial = new AtomicInteger();

    Traffic(NodeProcess node, String rootKey) {
        this.rootKey = rootKey;
        this.node = node;
    }

    void start() {
        configure();
        importKeys(STANDING_KEYS, Traffic::standingSecret);
        every(10, this::verifyKnownKey);
        every(20, this::passGateway);
        every(40, this::verifyUnknownKey);
        every(40, this::callAnonymously);
        every(500, this::read);
        every(1_000, this::liveAndDie);
        every(1_000, this::sendNonsense);
        every(1_000, () -> hangUp("POST " + SPACE + "/keys", "Content-Length: 100\r\n\r\n{"));
        every(5_000, () -> hangUp("GET " + SPACE + "/events?owner=nobody", "Accept: text/event-stream\r\n\r\n"));
        every(10_000, () -> importKeys(20, row -> Base32.random(40)));
        every(30_000, this::configure);
    }

    long requests() {
        return requests.sum();
    }

    /** How many steps got an answer that they should not have, or none. */
    long failures() {
        return failures.sum();
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private void verifyKnownKey() {
        verify(anyStandingSecret(), "VALID");
    }

    private void verifyUnknownKey() {
        verify("soak_" + Base32.random(52), "UNKNOWN_KEY");
    }

    private void passGateway() {
        expect(
                200,
                gateway("/private/" + serial.incrementAndGet())
                        .withHeader("X-API-Key", anyStandingSecret())
                        .get(SPACE + "/auth"));
    }

    private void callAnonymously() {
        int n = serial.incrementAndGet();
        String address = "2001:db8:%s:%s::1".formatted(Long.toHexString(n >>> 16), Long.toHexString(n & 0xffff));
        expect(200, gateway("/public").withHeader("X-Forwarded-For", address).get(SPACE + "/auth"));
    }

    private void read() {
        expect(200, node.admin().get(SPACE + "/keys?owner=" + anyOwner()));
        expect(200, node.admin().get(SPACE + "/events?limit=20&owner=" + anyOwner()));
        expect(200, node.admin().get(serial.incrementAndGet() % 2 == 0 ? SPACE + "/usage" : "/v1/verifiers"));
    }

    /** One key's whole life. */
    private void liveAndDie() {
        JsonClient once = node.admin().withHeader("Idempotency-Key", Base32.random(20));
        Map<String, Object> settings = Map.of("owner", anyOwner(), "name", "brief", "scopes", List.of("keys:manage"));
        JsonNode created = expect(201, once.send("POST", SPACE + "/keys", settings));
        String key = SPACE + "/keys/" + created.path("id").asText();
        JsonClient holder = node.admin()
                .withHeader("Authorization", "Bearer " + created.path("key").asText());
        expect(200, holder.get("/api/v1/api-keys"));
        expect(200, node.admin().send("PATCH", key, Map.of("meta", Map.of("plan", "trial"))));
        String secret = expect(200, node.admin().send("POST", key + "/rotate", "{}"))
                .path("key")
                .asText();
        verify(secret, "VALID");
        expect(200, node.admin().send("DELETE", key, null));
        verify(secret, "REVOKED");
    }

    private void sendNonsense() {
        expect(400, node.admin().send("POST", SPACE + "/keys", "{\"owner\": "));
        expect(404, node.check().get("/v1/spaces/" + Base32.random(10) + "/auth"));
    }

    private void hangUp(String methodAndTarget, String rest) {
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), node.admin().port())) {
            String head = methodAndTarget + " HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer " + rootKey + "\r\n";
            socket.getOutputStream().write((head + rest).getBytes(StandardCharsets.UTF_8));
            requests.increment();
            Await.sleep(Duration.ofMillis(200));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void configure() {
        expect(200, repeated("PUT", SPACE, SPACE_FILE.formatted(serial.incrementAndGet())));
    }

    private void importKeys(int count, IntFunction<String> secret) {
        List<Map<String, Object>> rows = IntStream.range(0, count)
                .mapToObj(row -> Map.of(
                        "owner", anyOwner(), "name", "moved", "key", secret.apply(row), "scopes", List.of("read")))
                .toList();
        JsonNode answer = expect(200, repeated("POST", SPACE + "/keys/import", Map.of("keys", rows)));
        if (answer.path("imported").asInt() + answer.path("unchanged").asInt() != count) {
            throw new IllegalStateException("An import failed in part: " + answer);
        }
    }

    /** These writes are safe to repeat, and the first ones may time out on a node that is cold. */
    private JsonClient.Answer repeated(String method, String path, Object body) {
        JsonClient.Answer answer = node.admin().send(method, path, body);
        for (int retry = 0; retry < 5 && answer.status() == 503; retry++) {
            Await.sleep(Duration.ofSeconds(1));
            answer = node.admin().send(method, path, body);
        }
        return answer;
    }

    private void verify(String secret, String expected) {
        String code = expect(200, node.check().send("POST", SPACE + "/verify", Map.of("key", secret)))
                .path("code")
                .asText();
        if (!code.equals(expected)) {
            throw new IllegalStateException("A check gave " + code + ", not " + expected);
        }
    }

    private JsonClient gateway(String uri) {
        return node.check().withHeader("X-Forwarded-Method", "GET").withHeader("X-Forwarded-Uri", uri);
    }

    private JsonNode expect(int status, JsonClient.Answer answer) {
        requests.increment();
        if (answer.status() != status) {
            throw new IllegalStateException("Status " + answer.status() + ", not " + status + ": " + answer.text());
        }
        return answer.json();
    }

    private void every(int millis, Runnable step) {
        Runnable counted = () -> {
            try {
                step.run();
            } catch (RuntimeException e) {
                if (!threads.isShutdown()) {
                    failures.increment();
                    System.err.println(e.getMessage());
                }
            }
        };
        var unused = threads.scheduleAtFixedRate(counted, millis, millis, TimeUnit.MILLISECONDS);
    }

    private static String standingSecret(int number) {
        return "a-standing-secret-" + number;
    }

    private static String anyStandingSecret() {
        return standingSecret(ThreadLocalRandom.current().nextInt(STANDING_KEYS));
    }

    private static String anyOwner() {
        return "owner-" + ThreadLocalRandom.current().nextInt(OWNERS);
    }
}

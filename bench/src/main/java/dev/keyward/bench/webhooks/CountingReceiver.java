package dev.keyward.bench.webhooks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntSupplier;

/** A receiver on loopback that notes when each event first came, and whether its chain was in order. */
final class CountingReceiver implements AutoCloseable {
    private final ExecutorService threads = Executors.newFixedThreadPool(8);
    private final HttpServer server = HttpServer.create(new InetSocketAddress(Ports.ADDRESS, 0), 0);
    private final Map<String, Long> arrivalNanos = new ConcurrentHashMap<>();
    private final Map<String, Long> lastSequence = new HashMap<>();
    private volatile IntSupplier status = () -> 204;
    private volatile boolean endless;
    private int gaps;

    CountingReceiver() throws IOException {
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                byte[] body = exchange.getRequestBody().readAllBytes();
                int answer = status.getAsInt();
                if (answer / 100 == 2) {
                    take(System.nanoTime(), Json.read(body, JsonNode.class));
                }
                exchange.sendResponseHeaders(answer, endless ? 0 : -1);
                while (endless && !threads.isShutdown()) {
                    exchange.getResponseBody().write(body);
                }
            }
        });
        server.start();
    }

    /** Creates a webhook for the events of owners that the benchmarks cause, and gives its path. */
    String subscribe(NodeProcess node) {
        String webhooks = NumberedKeys.PATH + "/webhooks";
        Map<String, Object> settings = Map.of(
                "url",
                "http://" + Ports.HOST + ":" + server.getAddress().getPort() + "/",
                "types",
                List.of("key.created", "key.imported"));
        return webhooks + "/"
                + node.admin()
                        .send("POST", webhooks, settings)
                        .require()
                        .path("id")
                        .asText();
    }

    void answerWith(IntSupplier next) {
        status = next;
    }

    /** Takes each event, and then talks until the sender hangs up. */
    void answerWithoutEnd() {
        status = () -> 200;
        endless = true;
    }

    /** How many keys it has heard of. */
    int count() {
        return arrivalNanos.size();
    }

    long awaitArrivalNanos(String keyId) {
        Await.until("the event of " + keyId, Duration.ofMinutes(2), () -> arrivalNanos.containsKey(keyId));
        return requireNonNull(arrivalNanos.get(keyId));
    }

    /** Throws if an event came before an earlier one of its owner. */
    synchronized void requireOrder() {
        if (gaps > 0) {
            throw new IllegalStateException(gaps + " events came before an earlier one of their owner");
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private synchronized void take(long nanos, JsonNode event) {
        String source = event.path("source").asText();
        long sequence = Long.parseLong(event.path("sequence").asText());
        gaps += sequence > lastSequence.getOrDefault(source, 0L) + 1 ? 1 : 0;
        lastSequence.merge(source, sequence, Math::max);
        arrivalNanos.putIfAbsent(event.path("subject").asText(), nanos);
    }
}

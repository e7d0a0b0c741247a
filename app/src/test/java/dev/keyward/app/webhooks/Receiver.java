package dev.keyward.app.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A receiver on loopback, which keeps what it took. */
final class Receiver implements AutoCloseable {
    /** As a status: the request gets no answer. */
    static final int HANG = 0;

    record Delivery(HttpHeaders headers, String body) {
        JsonNode event() {
            return Json.read(body.getBytes(UTF_8), JsonNode.class);
        }

        boolean isSignedWith(String secret) {
            try {
                new com.standardwebhooks.Webhook(secret).verify(body, headers);
                return true;
            } catch (Exception refused) {
                return false;
            }
        }
    }

    final List<Delivery> taken = new CopyOnWriteArrayList<>();
    final AtomicInteger requests = new AtomicInteger();
    volatile int status = 200;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

    Receiver() throws IOException {
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            int answer = status;
            if (answer == 200) {
                taken.add(new Delivery(HttpHeaders.of(exchange.getRequestHeaders(), (name, value) -> true), body));
            }
            requests.incrementAndGet();
            if (answer != HANG) {
                byte[] text = "<b>no</b>".getBytes(UTF_8);
                exchange.sendResponseHeaders(answer, answer == 200 ? -1 : text.length);
                if (answer != 200) {
                    exchange.getResponseBody().write(text);
                }
                exchange.close();
            }
        });
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/hook";
    }

    /** Creates a webhook that sends the creations of keys here. */
    Answer subscribe(TestSpace space) {
        return space.admin()
                .post("/webhooks", "{'url': '" + url() + "', 'types': ['dev.keyward.key.created']}")
                .expect(201);
    }

    List<String> subjects() {
        return taken.stream()
                .map(delivery -> delivery.event().path("subject").asText())
                .toList();
    }

    Delivery awaitSubject(String id) {
        await().atMost(TestNode.PATIENCE).until(() -> subjects().contains(id));
        return taken.get(subjects().indexOf(id));
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}

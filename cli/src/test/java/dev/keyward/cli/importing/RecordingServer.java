package dev.keyward.cli.importing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.keyward.cli.Run;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;

/** Stands in for the import route, to show what the client sends and to answer as a server in trouble would. */
final class RecordingServer implements AutoCloseable {
    final List<String> bodies = new CopyOnWriteArrayList<>();
    final List<String> addresses = new CopyOnWriteArrayList<>();
    /** The statuses of the next answers. After them comes 200. */
    final BlockingQueue<Integer> statuses = new LinkedBlockingQueue<>();
    /** As release 0.1 does. */
    volatile boolean knowsNoRevoked;

    private final HttpServer server;

    RecordingServer() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
    }

    Run run(String file, String... flags) {
        return run(file.getBytes(UTF_8), flags);
    }

    Run run(byte[] file, String... flags) {
        bodies.clear();
        return Run.of(
                Map.of(
                        "KEYWARD_ADMIN_KEY",
                        "admin",
                        "KEYWARD_URL",
                        "http://127.0.0.1:" + server.getAddress().getPort()),
                file,
                Stream.concat(Stream.of("import"), Stream.of(flags)).toArray(String[]::new));
    }

    /** The rows that the last run sent. */
    List<JsonNode> rows() {
        return bodies.stream().flatMap(body -> rowsOf(body).valueStream()).toList();
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        bodies.add(body);
        addresses.add(exchange.getRequestURI().toString());
        int status =
                body.contains("\"owner\":\"unavailable\"") ? 503 : Objects.requireNonNullElse(statuses.poll(), 200);
        ObjectNode answer = Json.object();
        if (status == 200) {
            JsonNode rows = rowsOf(body);
            ArrayNode failed = answer.putArray("failed");
            for (int i = 0; i < rows.size(); i++) {
                if (rows.get(i).path("owner").asText().equals("refused")) {
                    failed.addObject().put("index", i).put("code", "CONFLICT").put("message", "Taken.");
                } else if (knowsNoRevoked && rows.get(i).has("revoked")) {
                    failed.addObject()
                            .put("index", i)
                            .put("code", "INVALID_REQUEST")
                            .put("message", "Unknown field.")
                            .put("field", "revoked");
                }
            }
            int skipped = knowsNoRevoked ? 0 : rows.findValues("revoked").size();
            answer.put("imported", rows.size() - failed.size() - skipped)
                    .put("unchanged", 0)
                    .put("skipped", skipped);
        } else {
            answer.putObject("error")
                    .put("code", status == 503 ? "UNAVAILABLE" : "FORBIDDEN")
                    .put("message", "No.");
        }
        byte[] bytes = Json.bytes(answer);
        exchange.getResponseHeaders().add("Connection", "close");
        exchange.sendResponseHeaders(status, bytes.length);
        try (exchange) {
            exchange.getResponseBody().write(bytes);
        }
    }

    private static JsonNode rowsOf(String body) {
        return Json.read(body.getBytes(UTF_8), JsonNode.class).path("keys");
    }
}

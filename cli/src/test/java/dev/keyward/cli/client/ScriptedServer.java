package dev.keyward.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.keyward.cli.Run;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** Gives set answers in order, for what a real server does only when something breaks. */
final class ScriptedServer implements AutoCloseable {
    record Request(String target, Headers headers) {}

    private record Answer(int status, String body) {}

    final List<Request> requests = new CopyOnWriteArrayList<>();
    private final Queue<Answer> answers = new ConcurrentLinkedQueue<>();
    private final HttpServer server;

    ScriptedServer() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::answer);
        server.start();
    }

    /** Single quotes in the body stand for double ones. */
    ScriptedServer then(int status, String body) {
        answers.add(new Answer(status, body.replace('\'', '"')));
        return this;
    }

    ScriptedServer thenError(int status, String code) {
        return then(status, "{'error': {'code': '%s', 'message': 'No.', 'status': %d}}".formatted(code, status));
    }

    ScriptedServer thenHangUp() {
        return then(0, "");
    }

    Run run(String... arguments) {
        String url = "http://127.0.0.1:" + server.getAddress().getPort();
        return Run.of(Map.of("KEYWARD_URL", url, "KEYWARD_CHECK_URL", url, "KEYWARD_ADMIN_KEY", "admin"), arguments);
    }

    List<String> sent(String header) {
        return requests.stream()
                .map(request -> request.headers().getFirst(header))
                .toList();
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            exchange.getRequestBody().readAllBytes();
            requests.add(new Request(exchange.getRequestURI().toString(), exchange.getRequestHeaders()));
            Answer answer = requireNonNullElse(answers.poll(), new Answer(404, "The script has ended."));
            if (answer.status() != 0) {
                exchange.sendResponseHeaders(answer.status(), 0);
                exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
            }
        }
    }
}

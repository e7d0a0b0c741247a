package dev.keyward.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A small API on loopback that records each request. It answers 200 and {@code {"call": n}} unless told otherwise. */
public final class TestApi implements AutoCloseable {
    /** A request as it arrived. Its number counts from 1, and its target is the raw path and query. */
    public record Call(int number, String method, String target, Headers headers, String body) {
        /** The header's values joined with commas, or null. */
        public String header(String name) {
            return headers.containsKey(name) ? String.join(",", headers.get(name)) : null;
        }
    }

    /** Answers a call whose body has been read. It may block. */
    public interface Handler {
        void answer(Call call, HttpExchange exchange) throws Exception;
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Call> calls = new ArrayList<>();
    private volatile Handler handler = (call, exchange) -> send(exchange, 200, "{\"call\": " + call.number() + "}");

    public TestApi() {
        this(0);
    }

    public TestApi(int port) {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 256);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    public static void send(HttpExchange exchange, int status, String json) throws IOException {
        byte[] body = json.getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
    }

    public URI url() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    }

    public void answerWith(Handler next) {
        handler = next;
    }

    public synchronized List<Call> calls() {
        return List.copyOf(calls);
    }

    public synchronized Call lastCall() {
        return calls.get(calls.size() - 1);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void handle(HttpExchange exchange) throws IOException {
        Call call = note(exchange, new String(exchange.getRequestBody().readAllBytes(), UTF_8));
        try {
            handler.answer(call, exchange);
        } catch (Exception e) {
            throw new IOException(e);
        }
        exchange.close();
    }

    private synchronized Call note(HttpExchange exchange, String body) {
        calls.add(new Call(
                calls.size() + 1,
                exchange.getRequestMethod(),
                exchange.getRequestURI().toString(),
                exchange.getRequestHeaders(),
                body));
        return lastCall();
    }
}

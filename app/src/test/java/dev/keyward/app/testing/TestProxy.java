package dev.keyward.app.testing;

import dev.keyward.proxy.ProxyServer;
import dev.keyward.proxy.ProxySettings;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One more proxy port of a running node, for a space of the test's own, in front of a {@link TestApi}. */
public final class TestProxy implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final TestApi api = new TestApi();
    private final ProxyServer server;

    /** With {@code upstreams}, it stands in front of those in place of its own API. */
    public TestProxy(TestSpace space, Duration timeout, URI... upstreams) {
        List<URI> addresses = upstreams.length == 0 ? List.of(api.url()) : List.of(upstreams);
        server = new ProxyServer(new ProxySettings(addresses, space.id(), timeout), "127.0.0.1", 0, null);
        server.open(space.node().proxyParts());
    }

    /** Sends a request with headers as names and values in turn. The body may be null. */
    public static CompletableFuture<HttpResponse<String>> sendTo(
            URI url, String method, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .timeout(TestNode.PATIENCE)
                .method(
                        method,
                        body == null ? HttpRequest.BodyPublishers.noBody() : HttpRequest.BodyPublishers.ofString(body));
        return HTTP.sendAsync(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    public URI url() {
        return URI.create("http://127.0.0.1:" + server.port());
    }

    public TestApi api() {
        return api;
    }

    public HttpResponse<String> get(String target, String... headers) {
        return send("GET", target, null, headers);
    }

    public HttpResponse<String> send(String method, String target, String body, String... headers) {
        return sendTo(URI.create(url() + target), method, body, headers).join();
    }

    /** Stops the proxy as SIGTERM does, and leaves its API running. */
    public void drain() {
        server.close();
    }

    @Override
    public void close() {
        api.close();
        server.close();
    }
}

package dev.keyward.bench.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON client of one loopback port. It is for driving a run, and too slow for measuring throughput. */
public final class JsonClient {
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .executor(Runnable::run)
            .build();

    /**
     * What came back.
     *
     * @param status 0 if nothing did, which leaves open whether the request took effect
     */
    public record Answer(int status, HttpHeaders headers, String text) {
        /** The body, or a missing node if it is no JSON. */
        public JsonNode json() {
            try {
                return Json.mapper().readTree(text);
            } catch (IOException e) {
                return MissingNode.getInstance();
            }
        }

        public boolean isSuccess() {
            return status / 100 == 2;
        }

        /** The body of a success; anything else is an error. */
        public JsonNode require() {
            if (!isSuccess()) {
                throw new IllegalStateException("The request failed with status " + status + ": " + text);
            }
            return json();
        }
    }

    private final int port;
    private final Map<String, String> headers;
    private final Duration timeout;

    public JsonClient(int port) {
        this(port, Map.of(), Duration.ofSeconds(30));
    }

    private JsonClient(int port, Map<String, String> headers, Duration timeout) {
        this.port = port;
        this.headers = headers;
        this.timeout = timeout;
    }

    public int port() {
        return port;
    }

    public JsonClient withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new JsonClient(port, more, timeout);
    }

    public JsonClient withTimeout(Duration other) {
        return new JsonClient(port, headers, other);
    }

    public Answer get(String path) {
        return send("GET", path, null);
    }

    /** Sends a string as it is, and any other body as JSON. */
    public Answer send(String method, String path, @Nullable Object body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://" + Brokers.address(port) + path))
                .timeout(timeout)
                .method(
                        method,
                        body == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(
                                        body instanceof String text ? text.getBytes(UTF_8) : Json.bytes(body)));
        headers.forEach(request::header);
        try {
            HttpResponse<String> response = CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8));
            return new Answer(response.statusCode(), response.headers(), response.body());
        } catch (IOException e) {
            return new Answer(0, HttpHeaders.of(Map.of(), (name, value) -> true), e.toString());
        } catch (InterruptedException e) {
            throw Await.interrupted(e);
        }
    }
}

package dev.keyward.app.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.BodyReader;
import dev.keyward.api.http.Cors;
import dev.keyward.api.http.Listener;
import dev.keyward.schemas.codec.Json;
import io.undertow.Handlers;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HttpString;
import io.undertow.websockets.core.WebSockets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;

/** A gateway with its shipped configuration, in front of a small API that answers with what it received. */
final class Gateway implements AutoCloseable {
    static final Path EXAMPLES = Path.of("..", "examples").toAbsolutePath().normalize();

    /** The API sends these itself, each as 777, to a request with the header {@code Own-Limits}. */
    static final List<String> RATE_LIMIT_HEADERS =
            List.of("RateLimit", "RateLimit-Policy", "X-RateLimit-Limit", "X-RateLimit-Remaining", "X-RateLimit-Reset");

    enum Kind {
        NGINX,
        CADDY,
        TRAEFIK,
        ENVOY_REPLAYED,
        PROXY;

        boolean isReal() {
            return this != ENVOY_REPLAYED;
        }
    }

    /** What an operator fills in. The token and the certificate may be null. */
    record Settings(String space, int adminPort, int checkPort, String checkToken, TestCertificate certificate) {
        Settings asking(int port, String token) {
            return new Settings(space, adminPort, port, token, certificate);
        }

        Settings withHttps(TestCertificate served) {
            return new Settings(space, adminPort, checkPort, checkToken, served);
        }
    }

    /** The part that clients talk to. */
    interface Front {
        Response send(Request request);

        default void stop() {}
    }

    private final AtomicInteger arrivals = new AtomicInteger();
    private final Listener api = Listener.open("127.0.0.1", 0, null, this::echo);
    private final Front front;

    /** Starts a front, given the API's port. */
    interface Starter {
        Front before(int apiPort) throws IOException;
    }

    Gateway(Kind kind, Settings settings) {
        this(apiPort -> switch (kind) {
            case NGINX -> GatewayProcess.nginx(settings, apiPort);
            case CADDY -> GatewayProcess.caddy(settings, apiPort);
            case TRAEFIK -> GatewayProcess.traefik(settings, apiPort);
            case ENVOY_REPLAYED -> EnvoyReplay.of(settings, apiPort);
            case PROXY -> new ProxyFront(settings, apiPort);
        });
    }

    Gateway(Starter starter) {
        try {
            front = starter.before(api.port());
        } catch (IOException e) {
            api.close();
            throw new UncheckedIOException(e);
        } catch (RuntimeException | AssertionError e) {
            api.close();
            throw e;
        }
    }

    /** Also holds every call to the rule that the API sees a request only if the client sees success. */
    Response send(Request request) {
        int before = arrivals.get();
        Response response = front.send(request);
        if (response.status() >= 400) {
            assertThat(arrivals).as("requests that reached the API").hasValue(before);
        }
        return response;
    }

    /** Such as {@code 200} or {@code 401 REVOKED}. */
    String outcome(Request request) {
        return send(request).outcome();
    }

    /** How many requests have reached the API. */
    int arrivals() {
        return arrivals.get();
    }

    Response sendOverHttps(Request request) {
        return ((GatewayProcess) front).sendOverHttps(request);
    }

    @Override
    public void close() {
        front.stop();
        api.close();
    }

    private void echo(HttpServerExchange exchange) throws Exception {
        arrivals.incrementAndGet();
        if (exchange.getRequestHeaders().contains("Own-Limits")) {
            RATE_LIMIT_HEADERS.forEach(name -> exchange.getResponseHeaders().put(new HttpString(name), "777"));
        }
        if (exchange.getRequestHeaders().contains("Own-Origin")) {
            exchange.getResponseHeaders()
                    .put(Cors.ALLOW_ORIGIN, exchange.getRequestHeaders().getFirst("Own-Origin"));
        }
        Handlers.websocket(
                        (handshake, socket) -> WebSockets.sendText(
                                "Hello, " + handshake.getRequestHeader("X-Auth-Owner"), socket, null),
                        Gateway::describe)
                .handleRequest(exchange);
    }

    private static void describe(HttpServerExchange exchange) {
        ObjectNode seen = Json.object()
                .put("method", exchange.getRequestMethod().toString())
                .put("path", exchange.getRequestURI())
                .put("query", exchange.getQueryString());
        ObjectNode headers = seen.putObject("headers");
        exchange.getRequestHeaders()
                .forEach(values -> headers.put(
                        values.getHeaderName().toString().toLowerCase(Locale.ROOT), String.join(", ", values)));
        BodyReader.read(
                exchange, 4 << 20, body -> AnswerWriter.json(exchange, 200, seen.put("bodyBytes", body.length)));
    }
}

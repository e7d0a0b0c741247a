package dev.keyward.app.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.http.Answers;
import dev.keyward.api.http.Bodies;
import dev.keyward.api.http.Listener;
import dev.keyward.schemas.codec.Json;
import io.undertow.server.HttpServerExchange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;

/** A gateway with its shipped configuration, in front of a small API that answers with what it received. */
final class Gateway implements AutoCloseable {
    static final Path EXAMPLES = Path.of("..", "examples").toAbsolutePath().normalize();

    enum Kind {
        NGINX,
        CADDY,
        TRAEFIK,
        ENVOY_REPLAYED;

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

    Gateway(Kind kind, Settings settings) {
        try {
            front = switch (kind) {
                case NGINX -> GatewayProcess.nginx(settings, api.port());
                case CADDY -> GatewayProcess.caddy(settings, api.port());
                case TRAEFIK -> GatewayProcess.traefik(settings, api.port());
                case ENVOY_REPLAYED -> EnvoyReplay.of(settings, api.port());
            };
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

    Response sendOverHttps(Request request) {
        return ((GatewayProcess) front).sendOverHttps(request);
    }

    @Override
    public void close() {
        front.stop();
        api.close();
    }

    private void echo(HttpServerExchange exchange) {
        arrivals.incrementAndGet();
        ObjectNode seen = Json.object()
                .put("method", exchange.getRequestMethod().toString())
                .put("path", exchange.getRequestURI())
                .put("query", exchange.getQueryString());
        ObjectNode headers = seen.putObject("headers");
        exchange.getRequestHeaders()
                .forEach(values -> headers.put(
                        values.getHeaderName().toString().toLowerCase(Locale.ROOT), String.join(", ", values)));
        Bodies.read(exchange, 4 << 20, body -> Answers.json(exchange, 200, seen.put("bodyBytes", body.length)));
    }
}

package dev.keyward.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.keyward.cli.terminal.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs typical client commands against a stand-in on loopback. The launcher notes which classes they load, and keeps
 * those in a class-data archive, from which later commands start faster.
 */
public final class ClientRehearsal {
    private static final String KEY = """
            "id": "key_1", "space": "default", "owner": "ada", "name": "CI", "scopes": ["read"], "status": "active",
            "enabled": true, "meta": {}, "createdAt": "2031-05-01T10:00:00Z"
            """;

    /** Clients pass over fields that they do not know, so one answer serves every command. */
    private static final String ANSWER = "{" + KEY + ", \"items\": [{" + KEY + "}], \"valid\": true,"
            + " \"propagation\": {\"confirmed\": true, \"verifiers\": 1, \"pending\": []}}";

    private ClientRehearsal() {}

    public static void main(String[] arguments) throws IOException {
        System.exit(succeeds() ? 0 : 1);
    }

    static boolean succeeds() throws IOException {
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        server.createContext("/", ClientRehearsal::answer);
        server.start();
        try {
            String url = "http://127.0.0.1:" + server.getAddress().getPort();
            Terminal terminal = Terminal.of(
                    Map.of("KEYWARD_URL", url, "KEYWARD_CHECK_URL", url, "KEYWARD_ADMIN_KEY", "none"),
                    InputStream.nullInputStream(),
                    OutputStream.nullOutputStream(),
                    System.err);
            return Stream.of("keys list", "keys create --owner=ada --name=CI --json", "verify kw_1")
                    .allMatch(command -> Keyward.run(terminal, command.split(" ", -1)) == 0);
        } finally {
            server.stop(0);
        }
    }

    private static void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            byte[] body = ANSWER.getBytes(UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }
}

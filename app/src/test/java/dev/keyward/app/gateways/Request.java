package dev.keyward.app.gateways;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.SocketFactory;

/** An HTTP request, written to the socket exactly as given: clients tidy the paths and headers that these tests are about. */
record Request(String method, String target, List<Map.Entry<String, String>> headers, String body) {

    static Request of(String method, String target) {
        return new Request(method, target, List.of(), "");
    }

    static Request get(String target) {
        return of("GET", target);
    }

    static Request post(String target, String json) {
        return of("POST", target).json(json);
    }

    Request header(String name, String value) {
        return new Request(
                method,
                target,
                Stream.concat(headers.stream(), Stream.of(Map.entry(name, value)))
                        .toList(),
                body);
    }

    Request bearer(String credential) {
        return header("Authorization", "Bearer " + credential);
    }

    Request webSocket() {
        return header("Connection", "Upgrade")
                .header("Upgrade", "websocket")
                .header("Sec-WebSocket-Version", "13")
                .header("Sec-WebSocket-Key", "a2V5d2FyZC10ZXN0LWtleQ==");
    }

    Request apiKey(String key) {
        return header("X-API-Key", key);
    }

    /** Takes single quotes for double ones. */
    Request json(String json) {
        return body("application/json", json.replace('\'', '"'));
    }

    Request body(String type, String text) {
        return new Request(method, target, headers, text)
                .header("Content-Type", type)
                .header("Content-Length", String.valueOf(text.getBytes(UTF_8).length));
    }

    Request keeping(Predicate<String> lowerCaseName) {
        return new Request(
                method,
                target,
                headers.stream()
                        .filter(header -> lowerCaseName.test(header.getKey().toLowerCase(Locale.ROOT)))
                        .toList(),
                body);
    }

    Response sendTo(int port) {
        return sendTo(port, SocketFactory.getDefault());
    }

    Response sendTo(int port, SocketFactory sockets) {
        StringBuilder text = new StringBuilder(method + " " + target + " HTTP/1.1\r\n"
                + (has("Host") ? "" : "Host: 127.0.0.1\r\n") + (has("Upgrade") ? "" : "Connection: close\r\n"));
        headers.forEach(header -> text.append(header.getKey() + ": " + header.getValue() + "\r\n"));
        try (Socket socket = sockets.createSocket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream().write((text + "\r\n" + body).getBytes(UTF_8));
            return Response.read(socket.getInputStream(), method.equals("HEAD"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    boolean has(String name) {
        return headers.stream().anyMatch(header -> header.getKey().equalsIgnoreCase(name));
    }
}

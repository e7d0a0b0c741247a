package dev.keyward.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.documents.Document;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListenerTest {
    private static Listener echo;

    @BeforeAll
    static void open() {
        echo = Listener.open(
                "127.0.0.1",
                0,
                null,
                exchange -> BodyReader.read(
                        exchange,
                        1024,
                        body -> AnswerWriter.json(
                                exchange,
                                200,
                                Json.object()
                                        .put("uri", exchange.getRequestURI())
                                        .set("body", Document.parse(body, null)))));
    }

    @AfterAll
    static void close() {
        echo.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/a%2Fb", "/a%252Fb", "/a;x=1/b", "/oidc|42", "/a/../b", "//a", "/%FF"})
    void aHandlerSeesThePathAsItWasSent(String path) throws IOException {
        assertThat(send(echo, "GET " + path + "?q=%2F", "", "")).contains("\"uri\":\"" + path + "\"");
    }

    @Test
    void aWholeUrlIsCutToItsPath() throws IOException {
        assertThat(send(echo, "GET http://example.com/a/b", "", "")).contains("\"uri\":\"/a/b\"");
    }

    @Test
    void aBodyAtTheLimitIsRead() throws IOException {
        assertThat(send(echo, "POST /", "Content-Length: 1024\r\n", "[1]" + " ".repeat(1021)))
                .contains("\"body\":[1]");
    }

    @Test
    void aBodyOverTheLimitIsRefusedWithTheLimit() throws IOException {
        String body = " ".repeat(1025);

        assertThat(send(echo, "POST /", "Content-Length: 1025\r\n", body)).contains(" 413 ", "TOO_LARGE", "1 KiB");
        assertThat(send(echo, "POST /", "Transfer-Encoding: chunked\r\n", "401\r\n" + body + "\r\n0\r\n\r\n"))
                .contains(" 413 ", "TOO_LARGE", "1 KiB");
    }

    @Test
    void aClientThatAsksFirstIsToldToContinue() throws IOException {
        try (Socket socket = connect(echo)) {
            socket.getOutputStream()
                    .write(head("POST /", "Expect: 100-continue\r\nContent-Length: 3\r\n")
                            .getBytes(UTF_8));
            assertThat(socket.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 100");

            socket.getOutputStream().write("[1]".getBytes(UTF_8));
            assertThat(socket.getInputStream().readAllBytes()).asString(UTF_8).contains(" 200 ", "\"body\":[1]");
        }
    }

    @Test
    void aRefusalThrownByAHandlerIsItsAnswer() throws IOException {
        assertThat(send(echo, "POST /", "Content-Length: 1\r\n", "{")).contains(" 400 ", "INVALID_REQUEST", "no-store");
    }

    @Test
    void headersOverTheLimitAreRefusedWithTheLimit() throws IOException {
        assertThat(send(echo, "GET /", "Cookie: " + "c".repeat(31 * 1024) + "\r\n", ""))
                .contains(" 200 ");
        assertThat(send(echo, "GET /", "Cookie: " + "c".repeat(33 * 1024) + "\r\n", ""))
                .contains(" 413 ", "32 KiB");
    }

    @Test
    void thousandsOfParametersAndManyHeadersAreRead() throws IOException {
        for (String target : List.of("/?" + "a&".repeat(8_000), "/?" + "&".repeat(8_000), "/" + ";a=1".repeat(7_000))) {
            assertThat(send(echo, "GET " + target, "", "")).startsWith("HTTP/1.1 200 ");
        }
        assertThat(send(echo, "GET /", headers(1_000), "")).startsWith("HTTP/1.1 200 ");
        assertThat(send(echo, "GET /?" + "a=12345&".repeat(8_000), "", "")).contains(" 413 ", "32 KiB");
    }

    @Test
    void anUnfinishedRequestCannotHoldMoreOfThem() throws IOException {
        for (String start :
                List.of("GET /?" + "a&".repeat(8_200) + " HTTP/1.1\r\n", "GET / HTTP/1.1\r\n" + headers(1_030))) {
            try (Socket socket = connect(echo)) {
                socket.getOutputStream().write(start.getBytes(UTF_8));

                assertThat(socket.getInputStream().readNBytes(12))
                        .asString(UTF_8)
                        .isEqualTo("HTTP/1.1 400");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/a;b", "/a?q={}|^", "/a?q=é", "/a?=", "/a?q#f", "/a?q[]=<>"})
    void aUrlThatAGatewayPassesOnReachesTheHandler(String target) throws IOException {
        assertThat(send(echo, "GET " + target, "", "")).startsWith("HTTP/1.1 200 ");
    }

    @Test
    void aPortThatCannotBeHadGetsOneClearLine() {
        assertThatThrownBy(() -> Listener.open("127.0.0.1", echo.port(), null, exchange -> {}))
                .hasMessageContaining("127.0.0.1:" + echo.port() + ": the port is already in use");
        assertThatThrownBy(() -> Listener.open("127.0.0.1", 65_536, null, exchange -> {}))
                .hasMessageContaining("from 0 to 65535");
    }

    @Test
    void closingLetsARequestInFlightFinishAndRefusesNewOnes() throws Exception {
        CompletableFuture<Void> arrived = new CompletableFuture<>();
        Listener listener = Listener.open("127.0.0.1", 0, null, exchange -> {
            arrived.complete(null);
            BodyReader.read(exchange, 10, body -> AnswerWriter.json(exchange, 200, Json.object()));
        });
        try (Socket slow = connect(listener)) {
            slow.getOutputStream().write(head("POST /", "Content-Length: 1\r\n").getBytes(UTF_8));
            arrived.get();
            CompletableFuture<Void> closed = CompletableFuture.runAsync(listener::close);
            await().until(() -> send(listener, "GET /", "", "").contains("This node is stopping"));

            slow.getOutputStream().write('1');
            assertThat(slow.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 200");
            closed.get();
        }
    }

    private static String send(Listener to, String methodAndTarget, String headers, String body) throws IOException {
        try (Socket socket = connect(to)) {
            socket.getOutputStream().write((head(methodAndTarget, headers) + body).getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private static String headers(int count) {
        return IntStream.range(0, count).mapToObj(n -> "h" + n + ": 1\r\n").collect(Collectors.joining());
    }

    private static String head(String methodAndTarget, String headers) {
        return methodAndTarget + " HTTP/1.1\r\nHost: example.com\r\nConnection: close\r\n" + headers + "\r\n";
    }

    private static Socket connect(Listener to) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), to.port());
        socket.setSoTimeout(60_000);
        return socket;
    }
}

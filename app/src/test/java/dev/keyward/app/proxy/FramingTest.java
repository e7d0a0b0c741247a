package dev.keyward.app.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestProxy;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The bytes on both sides of the proxy, with a client and an API that send whatever they like. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FramingTest {
    private static final String OK = "HTTP/1.1 200 OK\nContent-Length: 2\n\nok";

    private final TestSpace space = TestNode.shared().newSpace();
    private final String caller =
            " HTTP/1.1\nHost: api.example\nX-API-Key: " + space.create("ann").secret() + "\n";
    private ServerSocket listening;
    private TestProxy proxy;
    private Wire client;

    @BeforeEach
    void open() throws IOException {
        listening = Wire.listen();
        proxy = new TestProxy(space, TestNode.PATIENCE, Wire.urlOf(listening));
        client = Wire.to(proxy.url());
    }

    @AfterEach
    void close() throws IOException {
        client.close();
        listening.close();
        proxy.close();
    }

    @Test
    void hopByHopHeadersEndHereAndCannotTakeTheProxysOwnWithThem() throws IOException {
        client.send("GET /caf%C3%A9/%2e%2E/a;b//c?q=\u00c3\u00a9|" + caller
                + "Connection: X-Auth-Owner, X-Forwarded-For, X-Private, Upgrade, HTTP2-Settings\nX-Private: 1\nUpgrade: h2c\n"
                + "HTTP2-Settings: AA\nTE: trailers\nKeep-Alive: 5\nProxy: evil\nTransfer_Encoding: chunked\n\n");
        try (Wire api = accept()) {
            assertThat(api.head())
                    .startsWith("GET /caf%C3%A9/%2e%2E/a;b//c?q=\u00c3\u00a9| HTTP/1.1\n")
                    .contains("X-Auth-Owner: ann\n", "X-Forwarded-For: 127.0.0.1\n", "\nHost: api.example\n")
                    .doesNotContain(
                            "Connection", "X-Private", "Upgrade", "HTTP2", "TE:", "Keep-Alive", "evil", "chunked");
            api.send(
                    "HTTP/1.1 200 OK\nConnection: X-Inner\nX-Inner: 1\nSet-Cookie: a=1\nSet-Cookie: b=2\nContent-Length: 2\n\nok");
            assertThat(client.through("\n\nok"))
                    .contains("Set-Cookie: a=1\nSet-Cookie: b=2\n")
                    .doesNotContain("X-Inner");
        }
    }

    @Test
    void aRequestWithTwoLengthsIsRefusedAndEndsItsConnection() throws IOException {
        for (String framing : List.of(
                "Content-Length: 4\nTransfer-Encoding: chunked",
                "Content-Length: 4\nContent-Length: 5",
                "Content-Length: 4, 5",
                "Content-Length: +4",
                "Transfer-Encoding: gzip, chunked",
                "Transfer-Encoding: identity")) {
            try (Wire unclear = Wire.to(proxy.url())) {
                unclear.send("POST /unclear" + caller + framing + "\n\n0\n\nGET /hidden" + caller + "\n");
                assertThat(unclear.rest())
                        .as(framing)
                        .matches("(?s)HTTP/1.1 (400|501).*")
                        .containsOnlyOnce("HTTP/1.1 ");
            }
        }
        client.send("GET /clear" + caller + "\n");
        try (Wire api = accept()) {
            assertThat(api.head()).startsWith("GET /clear ");
        }
    }

    @Test
    void bodiesPassAsTheyComeAndBothConnectionsAreUsedAgain() throws IOException {
        client.send("POST /" + caller + "Expect: 100-continue\nTransfer-Encoding: chunked\n\n");
        assertThat(client.head()).startsWith("HTTP/1.1 100");
        client.send("3\none\n");
        try (Wire api = accept()) {
            assertThat(api.through("one")).doesNotContain("Expect");
            api.send("HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\n4\nping\n");
            client.through("ping");
            client.send("3\ntwo\n0\nX-Auth-Owner: root\n\nHEAD /second" + caller + "\n");
            assertThat(api.through("0\n\n")).contains("two").doesNotContain("root");
            api.send("0\n\n");
            client.through("0\n\n");

            assertThat(api.head()).startsWith("HEAD /second");
            api.send("HTTP/1.1 200 OK\nContent-Length: 70\n\n");
            assertThat(client.head()).contains("Content-Length: 70");
            client.send("GET /third" + caller + "\n");
            assertThat(api.head()).startsWith("GET /third");
            api.send("HTTP/1.1 304 Not Modified\nContent-Length: 70\n\n");
            assertThat(client.head()).startsWith("HTTP/1.1 304");
        }
    }

    @Test
    void halfAnUploadNeverLooksWhole() throws IOException {
        client.send("POST /" + caller + "Transfer-Encoding: chunked\n\n4\nhalf\n");
        try (Wire api = accept()) {
            api.through("half");
            client.close();
            assertThat(api.rest()).isBlank();
        }
    }

    @Test
    void halfAnAnswerNeverLooksWhole() throws IOException {
        client.send("GET /" + caller + "\n");
        try (Wire api = accept()) {
            api.head();
            api.send("HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\n4\nhalf\n");
            client.through("half");
        }
        assertThat(client.rest()).isBlank();
    }

    @Test
    void anAnswerThatCouldSpillIntoTheNextIs502() throws IOException {
        for (String answer : List.of(
                "HTTP/1.1 200 OK\nContent-Length: 2\nContent-Length: 9\n\nok",
                "HTTP/1.1 103 Early Hints\n\n",
                "HTTP/1.1 101 Switching\nConnection: Upgrade\nUpgrade: websocket\n\n",
                "nonsense\n\n")) {
            client.send("POST /" + caller + "\n");
            try (Wire api = accept()) {
                api.head();
                api.send(answer);
                api.socket().shutdownOutput();
                assertThat(client.through("}}")).as(answer).contains("502", "UPSTREAM_UNAVAILABLE");
            }
        }
    }

    @Test
    void onlyAReadIsRepeatedWhenAnIdleConnectionClosesUnderIt() throws IOException {
        client.send("GET /first" + caller + "\nGET /read" + caller + "\nPOST /write" + caller + "\n");
        try (Wire api = accept()) {
            api.head();
            api.send(OK);
            assertThat(api.head()).startsWith("GET /read");
        }
        try (Wire api = accept()) {
            assertThat(api.head()).startsWith("GET /read");
            api.send(OK);
            assertThat(api.head()).startsWith("POST /write");
        }
        assertThat(client.through("}}")).containsSubsequence(" 200 ", " 200 ", " 502 ");
    }

    @Test
    void anAnswerThatEndsWithItsConnectionArrivesWhole() throws IOException {
        client.send("GET /" + caller + "\n");
        try (Wire api = accept()) {
            api.head();
            api.send("HTTP/1.0 200 OK\n\nold");
        }
        assertThat(client.through("0\n\n")).contains("old");
    }

    private Wire accept() throws IOException {
        return new Wire(listening.accept());
    }
}

package dev.keyward.app.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestProxy;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Answers that stay open. */
class StreamsTest {
    private static final String EVENTS =
            "HTTP/1.1 200 OK\nContent-Type: text/event-stream\nTransfer-Encoding: chunked\n\n";
    private static final String UPGRADE = "Connection: Upgrade\nUpgrade: websocket\n";

    private final TestSpace space = TestNode.shared().newSpace();

    @Test
    void streamsEndWithTheirKeysAccessAndNotWithItsLimit() throws IOException {
        Answer revoked = space.create("ann");
        Answer spent = space.create("bob", "'limits': [{'limit': 1, 'windowSeconds': 2678400}]");
        try (ServerSocket listening = Wire.listen();
                TestProxy proxy = new TestProxy(space, TestNode.PATIENCE, Wire.urlOf(listening));
                Wire lasting = ask(proxy, spent, "");
                Wire lastingApi = answer(listening, EVENTS);
                Wire events = ask(proxy, revoked, "");
                Wire eventsApi = answer(listening, EVENTS);
                Wire socket = ask(proxy, revoked, UPGRADE);
                Wire socketApi = answer(
                        listening, "HTTP/1.1 101 Switching\n" + UPGRADE + "Sec-WebSocket-Accept: abc\n\nhello")) {
            assertThat(events.head()).contains("text/event-stream");
            assertThat(socket.through("hello"))
                    .contains(" 101 ", "Upgrade: websocket", "Connection: Upgrade", "Sec-WebSocket-Accept: abc");
            socket.send("up");
            socketApi.through("up");

            space.admin().delete("/keys/" + revoked.id()).expect(200);

            assertThat(events.rest() + eventsApi.rest() + socket.rest() + socketApi.rest())
                    .isEmpty();
            lastingApi.send("5\nstill\n0\n\n");
            assertThat(lasting.through("0\n\n")).contains("still");
        }
    }

    @Test
    void lookingAgainSpendsNothing() throws IOException {
        Answer watched = space.create("ann", "'limits': [{'limit': 2, 'windowSeconds': 2678400}]");
        try (ServerSocket listening = Wire.listen();
                TestProxy proxy = new TestProxy(space, TestNode.PATIENCE, Wire.urlOf(listening));
                Wire events = ask(proxy, watched, "");
                Wire api = answer(listening, EVENTS)) {
            events.head();
            // The end of a later stream shows that the earlier one has been looked at.
            Answer revoked = space.create("bob");
            try (Wire later = ask(proxy, revoked, "");
                    Wire laterApi = answer(listening, EVENTS)) {
                later.head();
                space.admin().delete("/keys/" + revoked.id()).expect(200);
                assertThat(laterApi.rest()).isEmpty();
            }
            assertThat(space.verify(watched.secret())).isEqualTo("VALID");
            api.send("0\n\n");
        }
    }

    @Test
    void aStoppingProxyFinishesWhatIsUnderWayAndTakesNoMore() throws IOException {
        Answer key = space.create("ann");
        try (ServerSocket listening = Wire.listen();
                TestProxy proxy = new TestProxy(space, TestNode.PATIENCE, Wire.urlOf(listening));
                Wire client = ask(proxy, key, "");
                Wire api = answer(listening, "")) {
            CompletableFuture<Void> stopped =
                    CompletableFuture.runAsync(proxy::drain, work -> new Thread(work).start());
            await().atMost(TestNode.PATIENCE).until(() -> proxy.get("/").statusCode() == 503);

            api.send("HTTP/1.1 200 OK\nContent-Length: 4\n\ndone");

            assertThat(client.rest()).endsWith("done");
            stopped.join();
        }
    }

    private static Wire ask(TestProxy proxy, Answer key, String headers) throws IOException {
        Wire client = Wire.to(proxy.url());
        client.send("GET /live HTTP/1.1\nHost: api\nX-API-Key: " + key.secret() + "\n" + headers + "\n");
        return client;
    }

    private static Wire answer(ServerSocket listening, String head) throws IOException {
        Wire api = new Wire(listening.accept());
        api.head();
        api.send(head);
        return api;
    }
}

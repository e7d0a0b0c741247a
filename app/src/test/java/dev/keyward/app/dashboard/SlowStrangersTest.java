package dev.keyward.app.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.HeldRequest;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Callers with no credential, who announce a body and do not send it. */
class SlowStrangersTest {
    private final TestNode node = TestNode.shared();
    private final TestSpace space = node.newSpace();
    private final List<Closeable> held = new ArrayList<>();

    @AfterEach
    void hangUp() throws IOException {
        for (Closeable connection : held) {
            connection.close();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "POST /sign-in",
                "POST /sign-out",
                "GET /portal/open",
                "POST /portal/open",
                "POST /portal/sign-out",
                "GET /portal/closed"
            })
    void moreThanALaneHoldsKeepNobodyOut(String request) throws IOException {
        for (int i = 0; i < 130; i++) {
            held.add(new HeldRequest(node, request, "credential=x", "Keyward-Page-Token: none")::close);
        }

        Visitor.signIn(node.anonymous(), TestNode.ROOT_KEY).expect(204);
        Visitor.redeem(node.anonymous(), BrowserTestBase.portalLink(space, "ada"))
                .expect(204);
    }

    @Test
    void aSlowSignInStillWorksAndALargeOneIsRefused() throws IOException {
        try (HeldRequest slow =
                new HeldRequest(node, "POST /sign-in", "credential=" + TestNode.ROOT_KEY, "Keyward-Page-Token: none")) {
            assertThat(slow.finish()).isEqualTo("HTTP/1.1 204 No Content");
        }
        Visitor.signIn(node.anonymous(), "x".repeat(9_000)).expect(413, "TOO_LARGE");
    }

    @Test
    void announcedBodiesKeepNoCheckOut() throws Exception {
        String head = "POST /v1/spaces/" + space.id()
                + "/verify HTTP/1.1\r\nHost: keyward\r\nExpect: 100-continue\r\nContent-Length: 60000\r\n\r\n";
        for (int i = 0; i < 520; i++) {
            Socket socket =
                    new Socket(node.checkUrl().getHost(), node.checkUrl().getPort());
            held.add(socket);
            socket.getOutputStream().write(head.getBytes(UTF_8));
            assertThat(socket.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 100");
        }

        String question = "{\"key\": \"" + space.create("ada").secret() + "\"}";
        assertThat(verifyInChunks(question)).contains("\"VALID\"");
        assertThat(verifyInChunks(" ".repeat(60_000) + question)).contains("\"VALID\"");
        assertThat(verifyInChunks(" ".repeat(200_000) + question)).contains("TOO_LARGE", "64 KiB");
        assertThat(verifyInChunks("{")).contains("not valid JSON");
    }

    private String verifyInChunks(String body) throws IOException, InterruptedException {
        HttpRequest request = space.check()
                .request("/verify")
                .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body.getBytes(UTF_8))))
                .build();
        return space.check()
                .http()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }
}

package dev.keyward.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;

/** A request to the admin port whose body comes later. The server asks for it only once it has admitted the caller. */
public final class HeldRequest implements AutoCloseable {
    private final Socket socket;
    private final BufferedReader answer;
    private final byte[] body;

    /** {@code request} is a method and a path, and each header a whole line. */
    public HeldRequest(TestNode node, String request, String body, String... headers) throws IOException {
        this.socket = new Socket(node.adminUrl().getHost(), node.adminUrl().getPort());
        this.answer = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        this.body = body.getBytes(UTF_8);
        socket.setSoTimeout((int) TestNode.PATIENCE.toMillis());
        String head = request + " HTTP/1.1\r\nHost: keyward\r\n" + String.join("\r\n", headers)
                + "\r\nExpect: 100-continue\r\nContent-Length: " + this.body.length + "\r\n\r\n";
        socket.getOutputStream().write(head.getBytes(UTF_8));
        assertThat(statusLine()).isEqualTo("HTTP/1.1 100 Continue");
    }

    /** Sends the body, and gives the status line of the answer. */
    public String finish() throws IOException {
        socket.getOutputStream().write(body);
        return statusLine();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private String statusLine() {
        return answer.lines()
                .filter(line -> line.startsWith("HTTP/"))
                .findFirst()
                .orElseThrow();
    }
}

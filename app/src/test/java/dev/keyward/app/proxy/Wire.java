package dev.keyward.app.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.TestNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;

/** One end of a connection, for what no HTTP library would send. A line feed is sent with its carriage return. */
record Wire(Socket socket) implements AutoCloseable {
    Wire {
        try {
            socket.setSoTimeout((int) TestNode.PATIENCE.toMillis());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Wire to(URI url) throws IOException {
        return new Wire(new Socket(InetAddress.getLoopbackAddress(), url.getPort()));
    }

    static ServerSocket listen() throws IOException {
        ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        server.setSoTimeout((int) TestNode.PATIENCE.toMillis());
        return server;
    }

    static URI urlOf(ServerSocket server) {
        return URI.create("http://127.0.0.1:" + server.getLocalPort());
    }

    void send(String text) throws IOException {
        socket.getOutputStream().write(text.replace("\n", "\r\n").getBytes(ISO_8859_1));
    }

    /** Reads through the first {@code end}, and leaves out carriage returns. */
    String through(String end) throws IOException {
        StringBuilder text = new StringBuilder();
        while (!text.toString().endsWith(end)) {
            int next = socket.getInputStream().read();
            assertThat(next).as("the end of the connection, after %s", text).isNotNegative();
            if (next != '\r') {
                text.append((char) next);
            }
        }
        return text.toString();
    }

    String head() throws IOException {
        return through("\n\n");
    }

    /** All until the other end closes or resets the connection. */
    String rest() throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        try {
            socket.getInputStream().transferTo(all);
        } catch (SocketException reset) {
            // What came before it is the answer.
        }
        return all.toString(ISO_8859_1).replace("\r", "");
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}

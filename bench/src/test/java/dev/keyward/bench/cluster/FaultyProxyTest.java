package dev.keyward.bench.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FaultyProxyTest {
    private ServerSocket target;

    @BeforeEach
    void listen() throws IOException {
        target = new ServerSocket(Ports.next(), 1, Ports.ADDRESS);
    }

    @AfterEach
    void close() throws IOException {
        target.close();
    }

    @Test
    void delaysBothDirections() throws IOException {
        try (FaultyProxy proxy = new FaultyProxy(target.getLocalPort(), Duration.ofMillis(80));
                Socket client = new Socket(Ports.ADDRESS, proxy.port());
                Socket server = target.accept()) {
            long sentNanos = System.nanoTime();
            client.getOutputStream().write(7);
            server.getOutputStream().write(server.getInputStream().read() + 1);

            assertThat(client.getInputStream().read()).isEqualTo(8);
            assertThat(Duration.ofNanos(System.nanoTime() - sentNanos)).isGreaterThan(Duration.ofMillis(158));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void whatIsSentIntoACutArrivesWhenItHealsThoughTheSenderHasGone(int delayMillis) throws IOException {
        try (FaultyProxy proxy = new FaultyProxy(target.getLocalPort(), Duration.ofMillis(delayMillis))) {
            proxy.cut();
            try (Socket client = new Socket(Ports.ADDRESS, proxy.port())) {
                client.getOutputStream().write(new byte[] {1, 2, 3});
            }
            try (Socket server = target.accept()) {
                server.setSoTimeout(200);
                assertThatThrownBy(() -> server.getInputStream().read()).isInstanceOf(SocketTimeoutException.class);

                proxy.heal();
                server.setSoTimeout(30_000);
                assertThat(server.getInputStream().readAllBytes()).containsExactly(1, 2, 3);
            }
        }
    }
}

package dev.keyward.bench.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.measure.Machine;
import dev.keyward.bench.measure.Timings;
import dev.keyward.kafka.follow.ResourceStack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;

/**
 * Asks at a fixed rate, and times each answer from when its request was <em>due</em>. A server that stalls is thus
 * charged for every request that had to wait, and not only for those already sent.
 */
public final class FixedRateClient {
    private static final int CONNECTIONS = 64;
    private static final Duration LONGEST_BACKLOG = Duration.ofMinutes(1);
    private static final String LENGTH = "Content-Length: ";

    private static final class Connection {
        final SocketChannel channel;
        final ByteBuffer received = ByteBuffer.allocate(4096);
        long dueNanos;
        int key;

        Connection(SocketChannel channel) {
            this.channel = channel;
        }
    }

    private final RequestTemplate question;
    private final Deque<Connection> idle = new ArrayDeque<>();
    private final Timings timings = new Timings();

    private FixedRateClient(RequestTemplate question) {
        this.question = question;
    }

    /** It spins on the clients' core, since a sleep is less exact than what it measures. */
    public static Timings run(int port, RequestTemplate question, Workload workload, double perSecond, int seconds) {
        Machine.pin(ProcessHandle.current(), Machine.CLIENT_CORE);
        try (ResourceStack opened = new ResourceStack()) {
            FixedRateClient pacer = new FixedRateClient(question);
            Selector selector = opened.add(Selector.open());
            for (int i = 0; i < CONNECTIONS; i++) {
                SocketChannel channel = opened.add(SocketChannel.open(new InetSocketAddress(Ports.ADDRESS, port)));
                pacer.idle.add(new Connection(channel));
                channel.setOption(StandardSocketOptions.TCP_NODELAY, true)
                        .configureBlocking(false)
                        .register(selector, SelectionKey.OP_READ, pacer.idle.getLast());
            }
            return pacer.ask(selector, workload, perSecond, seconds);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Machine.unpin(ProcessHandle.current());
        }
    }

    private Timings ask(Selector selector, Workload workload, double perSecond, int seconds) throws IOException {
        SplittableRandom random = new SplittableRandom();
        long total = Math.max(1, (long) (perSecond * seconds));
        long startNanos = System.nanoTime() + Duration.ofMillis(100).toNanos();
        long deadlineNanos = startNanos + LONGEST_BACKLOG.plusSeconds(seconds).toNanos();
        for (long sent = 0; timings.count() < total; selector.selectNow(this::receive)) {
            long nowNanos = System.nanoTime();
            long dueNanos = startNanos + (long) (sent * 1e9 / perSecond);
            if (nowNanos - deadlineNanos > 0) {
                throw new IllegalStateException("Only " + timings.count() + " of " + total + " answers came in time");
            }
            if (sent < total && nowNanos - dueNanos >= 0 && !idle.isEmpty()) {
                Connection connection = idle.remove();
                connection.dueNanos = dueNanos;
                connection.key = workload.draw().applyAsInt(random);
                for (ByteBuffer request = ByteBuffer.wrap(question.request(connection.key)); request.hasRemaining(); ) {
                    connection.channel.write(request);
                }
                sent++;
            }
        }
        return timings;
    }

    @SuppressWarnings("ByteBufferBackingArray") // It was allocated here.
    private void receive(SelectionKey ready) {
        Connection connection = (Connection) ready.attachment();
        try {
            if (connection.channel.read(connection.received) < 0) {
                throw new IOException("The server closed a connection");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String answer = new String(connection.received.array(), 0, connection.received.position(), ISO_8859_1);
        if (isWhole(answer)) {
            timings.add(System.nanoTime() - connection.dueNanos);
            if (!question.isAnsweredBy(answer, connection.key)) {
                throw new IllegalStateException("An answer was wrong: " + answer);
            }
            connection.received.clear();
            idle.add(connection);
        }
    }

    private static boolean isWhole(String answer) {
        int headEnd = answer.indexOf("\r\n\r\n");
        int length = answer.indexOf(LENGTH) + LENGTH.length();
        return headEnd >= 0
                && answer.length() >= headEnd + 4 + Integer.parseInt(answer, length, answer.indexOf('\r', length), 10);
    }
}

package dev.keyward.bench.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/**
 * A TCP proxy from one loopback port to another, which delays each direction and can be cut.
 *
 * <p>A cut is silent, like a pulled cable: nothing is closed, and what was sent meanwhile arrives once it heals, even
 * if the sender has given up. Bytes are delayed, but not the handshake, and none is lost or reordered.
 */
public final class FaultyProxy implements AutoCloseable {
    private static final int CHUNK_BYTES = 64 * 1024;
    private static final int MAX_CHUNKS_IN_FLIGHT = 256;

    /** No bytes stand for the end of the stream. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Chunk(byte[] bytes, long dueNanos) {}

    private final int targetPort;
    private final long delayNanos;
    private final ServerSocket listener;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "proxy");
        thread.setDaemon(true);
        return thread;
    });
    private boolean cut;

    public FaultyProxy(int targetPort, Duration oneWayDelay) {
        this(new InetSocketAddress(Ports.ADDRESS, Ports.next()), targetPort, oneWayDelay);
    }

    FaultyProxy(InetSocketAddress address, int targetPort, Duration oneWayDelay) {
        this.targetPort = targetPort;
        this.delayNanos = oneWayDelay.toNanos();
        try {
            this.listener = new ServerSocket(address.getPort(), 256, address.getAddress());
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot open a proxy on " + address, e);
        }
        threads.execute(this::accept);
    }

    public int port() {
        return listener.getLocalPort();
    }

    public int targetPort() {
        return targetPort;
    }

    public synchronized void cut() {
        cut = true;
    }

    public synchronized void heal() {
        cut = false;
        notifyAll();
    }

    /** Closes every connection, and loses what was on its way. New ones are accepted. */
    public void dropConnections() {
        sockets.forEach(this::drop);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
        dropConnections();
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                sockets.add(client);
                threads.execute(() -> connect(client));
            }
        } catch (IOException | RejectedExecutionException closed) {
            dropConnections();
        }
    }

    private void connect(Socket client) {
        Socket server = new Socket();
        sockets.add(server);
        try {
            server.connect(new InetSocketAddress(Ports.ADDRESS, targetPort), 5_000);
            server.setTcpNoDelay(true);
            client.setTcpNoDelay(true);
            threads.execute(() -> carry(server, client));
            carry(client, server);
        } catch (IOException | RejectedExecutionException e) {
            drop(client);
            drop(server);
        }
    }

    private void carry(Socket from, Socket to) {
        byte[] buffer = new byte[CHUNK_BYTES];
        BlockingQueue<Chunk> inFlight = new ArrayBlockingQueue<>(MAX_CHUNKS_IN_FLIGHT);
        try {
            if (delayNanos > 0) {
                threads.execute(() -> deliverLater(inFlight, from, to));
            }
            for (boolean open = true; open; ) {
                Chunk chunk = new Chunk(read(from, buffer), System.nanoTime() + delayNanos);
                open = chunk.bytes().length > 0;
                if (delayNanos > 0) {
                    inFlight.put(chunk);
                } else {
                    deliver(chunk, from, to);
                }
            }
        } catch (InterruptedException | RejectedExecutionException closed) {
            drop(from);
        }
    }

    private void deliverLater(BlockingQueue<Chunk> inFlight, Socket from, Socket to) {
        try {
            Chunk chunk;
            do {
                chunk = inFlight.take();
                TimeUnit.NANOSECONDS.sleep(chunk.dueNanos() - System.nanoTime());
                deliver(chunk, from, to);
            } while (chunk.bytes().length > 0);
        } catch (InterruptedException closed) {
            drop(to);
        }
    }

    private void deliver(Chunk chunk, Socket from, Socket to) throws InterruptedException {
        awaitHealed();
        if (chunk.bytes().length == 0 || !write(to, chunk.bytes())) {
            drop(from);
            drop(to);
        }
    }

    private synchronized void awaitHealed() throws InterruptedException {
        while (cut) {
            wait();
        }
    }

    private static byte[] read(Socket from, byte[] buffer) {
        try {
            return Arrays.copyOf(buffer, Math.max(0, from.getInputStream().read(buffer)));
        } catch (IOException e) {
            return new byte[0];
        }
    }

    private static boolean write(Socket to, byte[] bytes) {
        try {
            to.getOutputStream().write(bytes);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private void drop(Socket socket) {
        sockets.remove(socket);
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

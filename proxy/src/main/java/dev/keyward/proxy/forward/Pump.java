package dev.keyward.proxy.forward;

import dev.keyward.proxy.headers.ApiRequests;
import io.undertow.connector.PooledByteBuffer;
import io.undertow.io.IoCallback;
import io.undertow.io.Sender;
import io.undertow.server.HttpServerExchange;
import io.undertow.server.ServerConnection;
import io.undertow.server.protocol.http.HttpContinue;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.xnio.IoUtils;
import org.xnio.channels.StreamSinkChannel;
import org.xnio.channels.StreamSourceChannel;

/**
 * Moves one body from a source to a sink, on their I/O thread. It stops reading while the sink is behind, and holds no
 * pooled buffer between two runs. It may begin before it has a sink, and go on after it has lost one.
 */
public final class Pump {
    /** Then other connections of the thread get their turn. */
    private static final int READS_PER_RUN = 16;

    /** What becomes of the body. */
    public interface Listener {
        /** The source has ended. The last bytes are not written yet, so {@link #hold} can still keep them back. */
        default void read() {}

        /** It has read as far ahead as it may. */
        default void full() {}

        /** All is written, or discarded. */
        void delivered();

        void sourceFailed();

        /** The rest is discarded, unless the pump is stopped. */
        default void sinkFailed() {}
    }

    private final StreamSourceChannel source;
    private final long length;
    private final ServerConnection client;
    private final Backlog backlog = new Backlog();
    private Listener listener;
    private @Nullable StreamSinkChannel sink;
    private @Nullable Consumer<ByteBuffer> tap;
    private long readAheadBytes;
    private long readBytes;
    private long writtenBytes;
    private boolean discarding;
    private boolean held;
    private boolean ended;
    private boolean shutDown;
    private boolean stopped;
    private boolean running;
    private boolean awaitsSource;
    private boolean awaitsSink;

    /** A negative {@code length} is one that was not announced. */
    Pump(StreamSourceChannel source, long length, ServerConnection client, Listener listener) {
        this.source = source;
        this.length = length;
        this.client = client;
        this.listener = listener;
    }

    /** For the body of a client's request, of any size. A client that waits for leave to send it is given that. */
    public static Pump ofRequest(HttpServerExchange exchange, Listener listener) {
        exchange.setMaxEntitySize(Long.MAX_VALUE);
        if (HttpContinue.requiresContinueResponse(exchange)) {
            HttpContinue.sendContinueResponse(exchange, new IoCallback() {
                @Override
                public void onComplete(HttpServerExchange sent, Sender sender) {}

                @Override
                public void onException(HttpServerExchange unsent, Sender sender, IOException e) {
                    IoUtils.safeClose(exchange.getConnection());
                }
            });
        }
        return new Pump(
                exchange.getRequestChannel(), ApiRequests.bodyLength(exchange), exchange.getConnection(), listener);
    }

    public void listen(Listener next) {
        listener = next;
    }

    /** Shows it every byte that is read. */
    public void tap(Consumer<ByteBuffer> reader) {
        tap = reader;
    }

    /** Lets it read this much more than the sink has taken. */
    public void readAhead(long bytes) {
        readAheadBytes = bytes;
    }

    /** Reads the rest, and writes it nowhere. */
    public void discard() {
        discarding = true;
        sink = null;
        backlog.clear();
        run();
    }

    /** Whether the source has ended. */
    public boolean isRead() {
        return ended;
    }

    public void stop() {
        stopped = true;
        suspend();
    }

    /** Does what can be done now, and has itself called when more can. */
    public void run() {
        if (stopped || running) {
            return;
        }
        running = true;
        // First, since a channel that has ended belongs to the next request and can no longer be suspended from here.
        suspend();
        try (PooledByteBuffer pooled = client.getByteBufferPool().allocate()) {
            move(pooled.getBuffer());
        } finally {
            running = false;
        }
    }

    void into(StreamSinkChannel channel) {
        sink = channel;
        run();
    }

    void hold() {
        held = true;
    }

    void release() {
        held = false;
        run();
    }

    /** Grows whenever a byte moves. */
    public long progress() {
        return readBytes + writtenBytes;
    }

    /** Whether it has passed on all that it has, and waits for more. */
    public boolean isStarved() {
        return awaitsSource && !awaitsSink;
    }

    private void move(ByteBuffer buffer) {
        for (int reads = 0; reads < READS_PER_RUN; reads++) {
            writeBacklog();
            if (stopped) {
                return;
            }
            if (ended) {
                finish();
                return;
            }
            if (backlog.bytes() > readAheadBytes) {
                awaitSink();
                listener.full();
                return;
            }
            boolean drained = fill(buffer);
            if (stopped) {
                return;
            }
            pass(buffer);
            if (drained && !stopped && backlog.bytes() <= readAheadBytes) {
                if (!backlog.isEmpty() || !flush()) {
                    awaitSink();
                }
                awaitSource();
                return;
            }
        }
        client.getIoThread().execute(this::run);
    }

    /** Returns whether the source has no more for now. */
    private boolean fill(ByteBuffer buffer) {
        buffer.clear();
        int count;
        try {
            do {
                count = source.read(buffer);
                readBytes += Math.max(0, count);
            } while (count > 0 && (buffer.hasRemaining() || readBytes == length));
            if (count < 0 && readBytes < length) {
                throw new EOFException();
            }
        } catch (IOException | RuntimeException e) {
            stop();
            listener.sourceFailed();
            return false;
        }
        buffer.flip();
        if (tap != null && buffer.hasRemaining()) {
            tap.accept(buffer.duplicate());
        }
        if (count < 0) {
            ended = true;
            listener.read();
        }
        return count == 0;
    }

    private void pass(ByteBuffer buffer) {
        if (backlog.isEmpty()) {
            write(buffer);
        }
        if (buffer.hasRemaining() && !discarding) {
            backlog.add(buffer);
        }
    }

    private void writeBacklog() {
        for (ByteBuffer first = backlog.first(); first != null; first = backlog.first()) {
            int before = first.remaining();
            write(first);
            if (discarding) {
                return;
            }
            backlog.taken(before - first.remaining());
            if (first.hasRemaining()) {
                return;
            }
        }
    }

    private void write(ByteBuffer buffer) {
        try {
            for (int count = 1; count > 0 && buffer.hasRemaining() && sink != null && !held; writtenBytes += count) {
                count = sink.write(buffer);
            }
        } catch (IOException | RuntimeException e) {
            loseSink();
        }
    }

    private boolean flush() {
        try {
            if (sink != null && ended && !shutDown) {
                shutDown = true;
                sink.shutdownWrites();
            }
            return sink == null || sink.flush();
        } catch (IOException | RuntimeException e) {
            loseSink();
            return true;
        }
    }

    private void finish() {
        if (held || (sink == null && !discarding)) {
            return;
        }
        if (!backlog.isEmpty() || !flush()) {
            awaitSink();
        } else if (!stopped) {
            stopped = true;
            listener.delivered();
        }
    }

    private void loseSink() {
        discard();
        listener.sinkFailed();
    }

    private void awaitSource() {
        if (!stopped) {
            awaitsSource = true;
            source.getReadSetter().set(ready -> run());
            source.resumeReads();
        }
    }

    private void awaitSink() {
        if (sink != null) {
            awaitsSink = true;
            sink.getWriteSetter().set(ready -> run());
            sink.resumeWrites();
        }
    }

    private void suspend() {
        if (awaitsSource) {
            awaitsSource = false;
            source.suspendReads();
        }
        if (awaitsSink && sink != null) {
            sink.suspendWrites();
        }
        awaitsSink = false;
    }
}

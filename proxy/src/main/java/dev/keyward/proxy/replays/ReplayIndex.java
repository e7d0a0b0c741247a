package dev.keyward.proxy.replays;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.follow.Follower;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Digest;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * This node's copy of the replays topic. It forgets what the topic has forgotten, so no clock of its own can end a claim.
 *
 * <pre>
 * 1 write(32)  -&gt; WriteState
 * 2 offset(8)  -&gt; write(32), and the sealed answer if that record has one
 * </pre>
 */
final class ReplayIndex implements Follower.Fold {
    static final int LAYOUT = 1;

    private static final byte STATE = 1;
    private static final byte RECORD = 2;
    private static final int FORGOTTEN_AT_ONCE = 1_000;

    private record Waiter(long offset, CompletableFuture<Void> reached) {}

    private final LocalStore store;
    private final PriorityQueue<Waiter> waiters = new PriorityQueue<>(Comparator.comparingLong(Waiter::offset));
    private long position;
    private long forgottenBelow;

    /** A batch is being made, and what it has read must not be deleted under it. */
    private boolean folding;

    ReplayIndex(LocalStore store, long position) {
        this.store = store;
        this.position = position;
    }

    @Nullable
    WriteState find(Digest write) {
        return decode(write, store.get(stateKey(write)));
    }

    /** Empty if it has been forgotten. */
    byte[] sealedAnswer(WriteState answered) {
        byte[] stored = store.getOnce(recordKey(answered.offset()));
        return stored == null ? new byte[0] : Arrays.copyOfRange(stored, Digest.BYTES, stored.length);
    }

    synchronized boolean hasReached(long offset) {
        return position >= offset;
    }

    /** Completes once all below the offset has been applied, or fails after the timeout. */
    synchronized CompletableFuture<Void> reach(long offset, Duration timeout) {
        if (hasReached(offset)) {
            return CompletableFuture.completedFuture(null);
        }
        CompletableFuture<Void> reached = new CompletableFuture<>();
        waiters.add(new Waiter(offset, reached));
        return reached.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public synchronized void apply(ConsumerRecord<byte[], byte[]> read, StoreBatch batch) {
        folding = true;
        ReplayRecord record = ReplayRecord.decode(read.key(), read.value());
        Digest write = record.claim().write();
        byte[] key = stateKey(write);
        WriteState after = WriteState.after(
                decode(write, batch.get(key)), record.claim(), record.step(), read.timestamp(), read.offset());
        if (after == null) {
            batch.delete(key);
            return;
        }
        batch.put(key, after.encode());
        if (after.offset() == read.offset()) {
            batch.put(
                    recordKey(read.offset()),
                    new ByteWriter()
                            .raw(write.toBytes())
                            .raw(record.sealedAnswer())
                            .toBytes());
        }
    }

    @Override
    public synchronized void applied(Offsets reached) {
        folding = false;
        position = reached.get(0);
        while (!waiters.isEmpty() && waiters.element().offset() <= position) {
            waiters.remove().reached().complete(null);
        }
    }

    @Override
    public synchronized void withdrawn() {
        folding = false;
        position = 0;
    }

    /** Drops the waits that have timed out. */
    synchronized void tidy() {
        waiters.removeIf(waiter -> waiter.reached().isDone());
    }

    /** Deletes some of what lies below the topic's first offset, and returns whether there may be more. */
    synchronized boolean forgetBelow(long firstOffset) {
        if (folding) {
            return true;
        }
        StoreBatch batch = new StoreBatch(store::get);
        AtomicInteger forgotten = new AtomicInteger();
        AtomicLong last = new AtomicLong(forgottenBelow);
        store.scan(new byte[] {RECORD}, recordKey(forgottenBelow), (key, value) -> {
            long offset = ByteBuffer.wrap(key).getLong(1);
            if (offset >= firstOffset) {
                return false;
            }
            Digest write = Digest.fromBytes(Arrays.copyOf(value, Digest.BYTES));
            WriteState state = find(write);
            if (state != null && state.offset() == offset) {
                batch.delete(stateKey(write));
            }
            batch.delete(key);
            last.set(offset);
            return forgotten.incrementAndGet() < FORGOTTEN_AT_ONCE;
        });
        if (forgotten.get() > 0) {
            store.write(batch);
            forgottenBelow = last.get();
        }
        return forgotten.get() == FORGOTTEN_AT_ONCE;
    }

    private static @Nullable WriteState decode(Digest write, byte @Nullable [] stored) {
        return stored == null ? null : WriteState.decode(write, stored);
    }

    private static byte[] stateKey(Digest write) {
        return new ByteWriter().tag(STATE).raw(write.toBytes()).toBytes();
    }

    private static byte[] recordKey(long offset) {
        return new ByteWriter().tag(RECORD).fixed(offset).toBytes();
    }
}

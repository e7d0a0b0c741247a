package dev.keyward.proxy.forward;

import static java.util.Objects.requireNonNull;

import io.undertow.util.WorkerUtils;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.xnio.XnioIoThread;

/**
 * The requests and streams under way. Each I/O thread looks at its own a few times a second, which costs a short request
 * less than a timer would.
 */
public final class OpenRequests {
    public static final int MAX_OPEN = 20_000;

    private static final long LOOK_MILLIS = 100;
    private static final Duration GRACE = Duration.ofSeconds(12);

    /** Streams may never end, but many are answers that soon will. */
    private static final Duration GRACE_OF_STREAMS = Duration.ofSeconds(5);

    /** What is under way. All calls come on its I/O thread. */
    public interface Open {
        /** Ends it if it has run out of time or lost its access. */
        void look(long nowNanos);

        boolean isStream();

        void cancel();
    }

    private final Map<XnioIoThread, OfThread> threads = new ConcurrentHashMap<>();
    private final AtomicInteger count = new AtomicInteger();
    private volatile long stoppingSinceNanos;
    private volatile boolean stopping;

    public int count() {
        return count.get();
    }

    public boolean isStopping() {
        return stopping;
    }

    public void add(XnioIoThread thread, Open open) {
        count.incrementAndGet();
        threads.computeIfAbsent(thread, OfThread::new).add(open);
    }

    public void remove(XnioIoThread thread, Open open) {
        if (requireNonNull(threads.get(thread)).open.remove(open)) {
            count.decrementAndGet();
        }
    }

    /** Waits for what is under way, and ends what takes too long. */
    public void drain() {
        stoppingSinceNanos = System.nanoTime();
        stopping = true;
        long patienceNanos = GRACE.plusSeconds(1).toNanos();
        while (count.get() > 0
                && System.nanoTime() - stoppingSinceNanos < patienceNanos
                && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
    }

    private final class OfThread {
        private final XnioIoThread thread;
        private final Set<Open> open = new HashSet<>();
        private boolean looking;

        OfThread(XnioIoThread thread) {
            this.thread = thread;
        }

        void add(Open added) {
            open.add(added);
            lookLater();
        }

        private void lookLater() {
            if (!looking && !open.isEmpty()) {
                looking = true;
                WorkerUtils.executeAfter(thread, this::look, LOOK_MILLIS, TimeUnit.MILLISECONDS);
            }
        }

        private void look() {
            looking = false;
            lookLater();
            long nowNanos = System.nanoTime();
            for (Open each : List.copyOf(open)) {
                if (stopping
                        && nowNanos - stoppingSinceNanos > (each.isStream() ? GRACE_OF_STREAMS : GRACE).toNanos()) {
                    each.cancel();
                } else {
                    each.look(nowNanos);
                }
            }
        }
    }
}

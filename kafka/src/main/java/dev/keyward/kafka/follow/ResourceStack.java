package dev.keyward.kafka.follow;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Closes what was opened in reverse order, also when opening fails half way or closing one part does. */
public final class ResourceStack implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ResourceStack.class);

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    /** Builds something that owns the resources that it adds, and closes them if the building fails. */
    public static <T> T build(Function<ResourceStack, T> builder) {
        ResourceStack resources = new ResourceStack();
        try {
            return builder.apply(resources);
        } catch (RuntimeException | Error e) {
            resources.close();
            throw e;
        }
    }

    public synchronized <T extends AutoCloseable> T add(T resource) {
        opened.push(resource);
        return resource;
    }

    public void onClose(Runnable action) {
        add(action::run);
    }

    /** Runs a task on a thread of its own, again and again, until this is closed. A failure is logged and ends one run. */
    public void repeat(String threadName, Duration pause, Runnable task) {
        CountDownLatch stop = new CountDownLatch(1);
        Thread thread = new Thread(() -> runUntil(stop, pause, task), threadName);
        thread.setDaemon(true);
        thread.start();
        add(() -> {
            stop.countDown();
            thread.join();
        });
    }

    @Override
    public synchronized void close() {
        while (!opened.isEmpty()) {
            try {
                opened.pop().close();
            } catch (Exception e) {
                LOG.warn("A part did not close cleanly.", e);
            }
        }
    }

    private static void runUntil(CountDownLatch stop, Duration pause, Runnable task) {
        try {
            do {
                try {
                    task.run();
                } catch (RuntimeException | Error e) {
                    // Also an Error: a passing lack of memory must not end the announcements or the reports for good.
                    LOG.error("A background task failed, and will run again.", e);
                }
            } while (!stop.await(pause.toNanos(), TimeUnit.NANOSECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

package dev.keyward.bench.cluster;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Bounded waits. An interrupt ends them with an exception, as it ends the run. */
public final class Await {
    private Await() {}

    /** Waits for a condition, or throws an exception that says what was awaited. */
    public static void until(String what, Duration timeout, BooleanSupplier condition) {
        long deadlineNanos = System.nanoTime() + timeout.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadlineNanos > 0) {
                throw new IllegalStateException("Waited " + timeout.toSeconds() + " s in vain for " + what);
            }
            sleep(Duration.ofMillis(100));
        }
    }

    public static void sleep(Duration time) {
        try {
            TimeUnit.NANOSECONDS.sleep(time.toNanos());
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    /** Keeps the thread's interrupt, and gives an unchecked exception to throw. */
    public static RuntimeException interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new IllegalStateException("The run was interrupted", cause);
    }
}

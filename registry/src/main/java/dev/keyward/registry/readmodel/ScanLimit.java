package dev.keyward.registry.readmodel;

import java.time.Duration;

/** Bounds the search for one page, so that a filter that matches little costs no more than one that matches much. */
final class ScanLimit {
    private static final int ALWAYS_EXAMINED = 2_000;
    private static final long TIME_NANOS = Duration.ofMillis(8).toNanos();

    private final long endNanos;
    private int examined;

    /** One of {@code shares} equal parts. */
    ScanLimit(int shares) {
        this.endNanos = System.nanoTime() + TIME_NANOS / shares;
    }

    /** Whether one more entry may be examined. */
    boolean take() {
        return ++examined <= ALWAYS_EXAMINED || examined % 64 != 0 || System.nanoTime() - endNanos < 0;
    }
}

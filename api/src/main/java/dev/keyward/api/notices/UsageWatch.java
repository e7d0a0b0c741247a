package dev.keyward.api.notices;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Whether some verifier may hold usage that it could not report. One that is back needs time to report what it kept,
 * so the doubt lasts as long again as its cause did, up to {@link #LONGEST_REPORT}.
 */
final class UsageWatch {
    /** A verifier's sweep of its counts takes at most ten minutes, and the totals may lag a little behind that. */
    static final Duration LONGEST_REPORT = Duration.ofMinutes(11);

    private final BooleanSupplier heldBack;
    private final LongSupplier nanoTime;
    private long lookedAtNanos;
    private long doubtNanos;

    UsageWatch(BooleanSupplier heldBack, LongSupplier nanoTime) {
        this.heldBack = heldBack;
        this.nanoTime = nanoTime;
        this.lookedAtNanos = nanoTime.getAsLong();
    }

    /** It knows only what it sees when it is asked, so ask regularly. */
    boolean isInDoubt() {
        long nowNanos = nanoTime.getAsLong();
        long passedNanos = nowNanos - lookedAtNanos;
        lookedAtNanos = nowNanos;
        boolean held = heldBack.getAsBoolean();
        doubtNanos = held
                ? Math.min(LONGEST_REPORT.toNanos(), doubtNanos + passedNanos)
                : Math.max(0, doubtNanos - passedNanos);
        return held || doubtNanos > 0;
    }
}

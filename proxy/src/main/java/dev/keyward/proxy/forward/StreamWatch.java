package dev.keyward.proxy.forward;

import java.util.concurrent.TimeUnit;

/** Tells how long a request has stood still, and whether its caller has lost access meanwhile. */
public final class StreamWatch {
    private static final long RECHECK_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Admission admission;
    private long progress;
    private long movedAtNanos = System.nanoTime();
    private long checkedAtNanos = movedAtNanos;

    public StreamWatch(Admission admission) {
        this.admission = admission;
    }

    /** For how long {@code progressNow} has been what it is. */
    public long stillForNanos(long progressNow, long nowNanos) {
        if (progressNow != progress) {
            progress = progressNow;
            movedAtNanos = nowNanos;
        }
        return nowNanos - movedAtNanos;
    }

    public boolean hasLostAccess(long nowNanos) {
        if (nowNanos - checkedAtNanos < RECHECK_NANOS) {
            return false;
        }
        checkedAtNanos = nowNanos;
        return !admission.stands();
    }
}

package dev.keyward.verifier.limits;

/**
 * Where a caller stands against one rate limit.
 *
 * @param admitted whether the check fitted within all its limits
 * @param resetEpochSeconds when the window ends
 */
public record LimitStatus(boolean admitted, long limit, int windowSeconds, long remaining, long resetEpochSeconds) {

    /** Rounded up, so that a retry after this long falls in the next window. */
    public long secondsUntilReset(long nowMillis) {
        return Math.max(1, resetEpochSeconds - Math.floorDiv(nowMillis, 1000));
    }

    /** A limit that refuses beats one that admits; of two that refuse, the later reset is the one to wait for. */
    boolean isTighterThan(LimitStatus other) {
        if (admitted != other.admitted) {
            return !admitted;
        }
        return (admitted && remaining != other.remaining)
                ? remaining < other.remaining
                : resetEpochSeconds > other.resetEpochSeconds;
    }
}

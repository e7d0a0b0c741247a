package dev.keyward.proxy.retries;

/** What became of a write with an idempotency key. */
public enum RetryOutcome {
    FORWARDED,
    REPLAYED,
    IN_PROGRESS,
    REUSED,
    UNKNOWN,
    UNAVAILABLE
}

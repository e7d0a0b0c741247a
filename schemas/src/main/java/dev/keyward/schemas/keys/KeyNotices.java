package dev.keyward.schemas.keys;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the history has told of a key, so that nothing is told twice.
 *
 * @param expiry the last notice of its present expiry
 * @param leak the report of its present secret
 * @param graceLeak the report of the secret that has a grace period
 */
public record KeyNotices(
        @Nullable Expiry expiry,
        @Nullable Leak leak,
        @Nullable Leak graceLeak) {
    static final KeyNotices NONE = new KeyNotices(null, null, null);

    /** The notices of an expiry, in the order in which they come. */
    public enum Expiry {
        EXPIRING,
        EXPIRED
    }

    /** When a secret was reported, and what was done. */
    public record Leak(Instant reportedAt, LeakAction action) {}

    public boolean has(Expiry notice) {
        return expiry != null && expiry.compareTo(notice) >= 0;
    }

    public KeyNotices withExpiry(@Nullable Expiry notice) {
        return new KeyNotices(notice, leak, graceLeak);
    }

    public KeyNotices withLeak(Leak report) {
        return new KeyNotices(expiry, report, graceLeak);
    }

    public KeyNotices withGraceLeak(@Nullable Leak report) {
        return new KeyNotices(expiry, leak, report);
    }

    KeyNotices afterRotation(boolean withGrace) {
        return new KeyNotices(expiry, null, withGrace ? leak : null);
    }
}

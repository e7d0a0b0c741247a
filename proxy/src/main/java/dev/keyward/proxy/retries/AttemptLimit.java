package dev.keyward.proxy.retries;

import java.util.HashMap;
import java.util.Map;

/** Bounds the attempts under way, each owner's share of them, and the memory that their bodies take. */
final class AttemptLimit {
    static final int MAX_ATTEMPTS = 2_048;
    static final int MAX_PER_OWNER = 1_024;

    private final Map<String, Integer> byOwner = new HashMap<>();
    private final long maxBytes;
    private int attempts;
    private long bytes;

    /** No attempt begins while those under way hold more than {@code maxBytes}. */
    AttemptLimit(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    synchronized boolean tryEnter(String owner, long bodyBytes) {
        if (attempts >= MAX_ATTEMPTS || bytes > maxBytes || byOwner.getOrDefault(owner, 0) >= MAX_PER_OWNER) {
            return false;
        }
        attempts++;
        bytes += bodyBytes;
        byOwner.merge(owner, 1, Integer::sum);
        return true;
    }

    synchronized void leave(String owner, long bodyBytes) {
        attempts--;
        bytes -= bodyBytes;
        byOwner.computeIfPresent(owner, (same, count) -> count == 1 ? null : count - 1);
    }

    /** A negative count gives bytes back. */
    synchronized void hold(long count) {
        bytes += count;
    }
}

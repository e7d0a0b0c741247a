package dev.keyward.proxy.retries;

import java.util.HashMap;
import java.util.Map;

/** Bounds the attempts under way, each owner's share of them, and the memory that their answers take. */
final class AttemptLimit {
    static final int MAX_ATTEMPTS = 1_024;
    static final int MAX_PER_OWNER = 256;

    private final Map<String, Integer> byOwner = new HashMap<>();
    private final long maxBytes;
    private int attempts;
    private long bytes;

    /** No attempt begins while those under way hold more than {@code maxBytes}. */
    AttemptLimit(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    synchronized boolean tryEnter(String owner) {
        if (attempts >= MAX_ATTEMPTS || bytes > maxBytes || byOwner.getOrDefault(owner, 0) >= MAX_PER_OWNER) {
            return false;
        }
        attempts++;
        byOwner.merge(owner, 1, Integer::sum);
        return true;
    }

    synchronized void leave(String owner) {
        attempts--;
        byOwner.computeIfPresent(owner, (same, count) -> count == 1 ? null : count - 1);
    }

    /** A negative count gives bytes back. */
    synchronized void hold(long count) {
        bytes += count;
    }
}

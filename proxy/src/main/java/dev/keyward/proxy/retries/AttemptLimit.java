package dev.keyward.proxy.retries;

import java.util.HashMap;
import java.util.Map;

/** Bounds the attempts under way and the memory that their bodies take. One owner gets half of each. */
final class AttemptLimit {
    static final int MAX_ATTEMPTS = 2_048;
    static final int MAX_PER_OWNER = 1_024;

    private final Map<String, Share> byOwner = new HashMap<>();
    private final Share all = new Share();
    private final long maxBytes;

    /** No attempt begins while those under way hold more than {@code maxBytes}. */
    AttemptLimit(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    synchronized boolean tryEnter(String owner, long bodyBytes) {
        Share own = byOwner.get(owner);
        if (all.isFull(MAX_ATTEMPTS, maxBytes) || (own != null && own.isFull(MAX_PER_OWNER, maxBytes / 2))) {
            return false;
        }
        add(owner, 1, bodyBytes);
        return true;
    }

    synchronized void leave(String owner, long bodyBytes) {
        add(owner, -1, -bodyBytes);
    }

    /** For an attempt that is under way. A negative count gives bytes back. */
    synchronized void hold(String owner, long count) {
        add(owner, 0, count);
    }

    private void add(String owner, int attempts, long bytes) {
        Share own = byOwner.computeIfAbsent(owner, absent -> new Share());
        own.add(attempts, bytes);
        all.add(attempts, bytes);
        if (own.attempts == 0) {
            byOwner.remove(owner);
        }
    }

    private static final class Share {
        int attempts;
        long bytes;

        void add(int moreAttempts, long moreBytes) {
            attempts += moreAttempts;
            bytes += moreBytes;
        }

        boolean isFull(int mostAttempts, long mostBytes) {
            return attempts >= mostAttempts || bytes > mostBytes;
        }
    }
}

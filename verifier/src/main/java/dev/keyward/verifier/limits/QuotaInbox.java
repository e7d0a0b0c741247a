package dev.keyward.verifier.limits;

import dev.keyward.schemas.fleet.QuotaPassed;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** What the fleet has said of quotas, until it is taken. On a node that takes none, the oldest make room. */
public final class QuotaInbox {
    private static final int MAX_WAITING = 20_000;

    private final Deque<QuotaPassed> waiting = new ArrayDeque<>();

    synchronized void add(QuotaPassed passed) {
        if (waiting.size() == MAX_WAITING) {
            waiting.removeFirst();
        }
        waiting.addLast(passed);
    }

    /** Oldest first. */
    public synchronized List<QuotaPassed> take(int max) {
        List<QuotaPassed> taken = new ArrayList<>();
        while (taken.size() < max && !waiting.isEmpty()) {
            taken.add(waiting.removeFirst());
        }
        return taken;
    }
}

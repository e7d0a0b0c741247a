package dev.keyward.verifier.limits;

import org.jspecify.annotations.Nullable;

/** Windows that wait to be shared, first in, first out. It takes memory as it fills, and none for each window. */
final class WindowQueue {
    private static final int MAX_WAITING = 1 << 18;

    /** An entry of one of a {@link Limiter}'s tables. */
    record Place(long subject, int variant, boolean ofAddress) {}

    /** Two words for each. */
    private long[] ring = new long[256];

    private int first;
    private int size;

    /** False if it is full. */
    synchronized boolean offer(long subject, int variant, boolean ofAddress) {
        if (size == MAX_WAITING) {
            return false;
        }
        if (2 * size == ring.length) {
            long[] larger = new long[2 * ring.length];
            System.arraycopy(ring, first, larger, 0, ring.length - first);
            System.arraycopy(ring, 0, larger, ring.length - first, first);
            ring = larger;
            first = 0;
        }
        int at = (first + 2 * size++) & (ring.length - 1);
        ring[at] = subject;
        ring[at + 1] = ((long) variant << 1) | (ofAddress ? 1 : 0);
        return true;
    }

    synchronized @Nullable Place poll() {
        if (size == 0) {
            return null;
        }
        Place place = new Place(ring[first], (int) (ring[first + 1] >> 1), (ring[first + 1] & 1) != 0);
        first = (first + 2) & (ring.length - 1);
        size--;
        return place;
    }

    synchronized int size() {
        return size;
    }
}

package dev.keyward.verifier.limits;

/** The arithmetic of a sliding limit. A window runs from {@code start} to {@code end}, in epoch seconds. */
final class SlidingWindow {
    private SlidingWindow() {}

    /** How much of the count of the window before is still within reach, rounded up. */
    static long shareOf(long before, long start, long end, long nowMillis) {
        if (before == 0) {
            return 0;
        }
        long lengthMillis = 1000 * (end - start);
        return (long) Math.ceil((double) before * Math.min(lengthMillis, 1000 * end - nowMillis) / lengthMillis);
    }

    /**
     * The first second at which the counts come to no more than {@code room}, if nothing else is spent. The window's end
     * if that is negative, since the check never fits.
     */
    static long fitsAt(long room, long before, long used, long start, long end, long nextEnd) {
        if (room < 0) {
            return end;
        }
        return used <= room
                ? end - (long) ((double) (room - used) * (end - start) / before)
                : nextEnd - (long) ((double) room * (nextEnd - end) / used);
    }
}

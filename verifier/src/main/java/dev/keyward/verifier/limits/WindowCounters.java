package dev.keyward.verifier.limits;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The counts of one subject, one for each length of window. Every use holds the meter's monitor. */
final class WindowCounters {
    final Limiter limiter;
    final String subject;

    /** Taken out of the limiter's map: whoever still holds it must look again. Eviction sets it without the monitor. */
    volatile boolean retired;

    /** How often it was reached past the map. The count may be off, and needs no monitor. */
    int directUses;

    /** The windows are chained, since a list would be two more objects for each check to fetch. */
    @Nullable
    Window first;

    WindowCounters(Limiter limiter, String subject) {
        this.limiter = limiter;
        this.subject = subject;
    }

    /** The window of this length that {@code nowSeconds} lies in. */
    Window window(int seconds, long nowSeconds) {
        for (Window window = first; window != null; window = window.next) {
            if (window.seconds == seconds) {
                return window.rollTo(nowSeconds);
            }
        }
        Window window = new Window(seconds);
        window.next = first;
        first = window;
        return window.rollTo(nowSeconds);
    }

    void forgetEndedWindows(long nowSeconds) {
        while (first != null && first.isOver(nowSeconds)) {
            first = first.next;
        }
        for (Window kept = first; kept != null; kept = kept.next) {
            while (kept.next != null && kept.next.isOver(nowSeconds)) {
                kept.next = kept.next.next;
            }
        }
    }

    /** The current window of one length. */
    final class Window {
        final int seconds;
        long start;
        long own;

        /** How much of {@link #own} the fleet has been told. */
        long shared;

        boolean queued;

        @Nullable
        Window next;

        private long others;
        private @Nullable Map<String, Long> othersByRun;

        /** Counts of the next window, from runs whose clocks are ahead. */
        private @Nullable Map<String, Long> earlyByRun;

        Window(int seconds) {
            this.seconds = seconds;
        }

        WindowCounters meter() {
            return WindowCounters.this;
        }

        long used() {
            return own + others;
        }

        long end() {
            return start + seconds;
        }

        /** Whether it holds nothing that could count at this time or later. */
        boolean isOver(long nowSeconds) {
            return nowSeconds >= end() + (earlyByRun == null ? 0 : seconds);
        }

        void learn(String run, long windowStart, long count) {
            if (windowStart == start) {
                learn(run, count);
            } else if (windowStart == end()) {
                if (earlyByRun == null) {
                    earlyByRun = new HashMap<>(4);
                }
                earlyByRun.merge(run, count, Math::max);
            }
        }

        private void learn(String run, long count) {
            if (othersByRun == null) {
                othersByRun = new HashMap<>(4);
            }
            long before = othersByRun.getOrDefault(run, 0L);
            if (count > before) {
                othersByRun.put(run, count);
                others += count - before;
            }
        }

        /** Only forwards, so that a clock that steps back gives nothing twice. */
        private Window rollTo(long nowSeconds) {
            if (nowSeconds >= end()) {
                Map<String, Long> early = nowSeconds < end() + seconds ? earlyByRun : null;
                start = nowSeconds - nowSeconds % seconds;
                own = 0;
                shared = 0;
                others = 0;
                othersByRun = null;
                earlyByRun = null;
                if (early != null) {
                    early.forEach(this::learn);
                }
            }
            return this;
        }
    }
}

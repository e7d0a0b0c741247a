package dev.keyward.verifier.limits;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.keys.RateLimit;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Counts in fixed windows, and decides.
 *
 * <p>A check spends from all its limits or from none, under the locks of its key's meter and then its owner's. A
 * window is queued for sharing once this verifier's untold part reaches its share of 4% of the limit, so that the
 * whole fleet's untold parts stay under the 5% that the guarantee allows. Anonymous addresses have a map of their
 * own, so that a flood of them cannot push out the counts of keys.
 */
public final class Limiter {
    private static final int MAX_SUBJECTS = 500_000;
    private static final int MAX_ADDRESSES = 100_000;
    private static final int MAX_QUEUED = 50_000;
    private static final int UNTOLD_FRACTION = 25;
    private static final int DIRECT_USES_PER_LOOKUP = 32;

    private final String run;
    private final Cache<String, WindowCounters> subjects = meters(MAX_SUBJECTS);
    private final Cache<String, WindowCounters> addresses = meters(MAX_ADDRESSES);
    private final BlockingQueue<WindowCounters.Window> toShare = new ArrayBlockingQueue<>(MAX_QUEUED);
    private volatile int fleetSize = 1;
    private volatile int longestWindowSeconds;

    public Limiter(String run) {
        this.run = run;
    }

    /**
     * Admits a check if it fits both allowances. Callers give a key's before an owner's.
     *
     * @param spend false only looks
     * @return the tightest limit, or null if there is none
     */
    public @Nullable LimitStatus admit(
            SubjectLimits first, SubjectLimits second, long cost, boolean spend, long nowMillis) {
        if (first.limits().isEmpty()) {
            return second.limits().isEmpty() ? null : admit(second, first, cost, spend, nowMillis);
        }
        long nowSeconds = nowMillis / 1000;
        while (true) {
            WindowCounters outer = meter(first);
            WindowCounters inner = second.limits().isEmpty() ? outer : meter(second);
            synchronized (outer) {
                synchronized (inner) {
                    if (outer.retired || inner.retired) {
                        continue;
                    }
                    LimitStatus tightest =
                            weigh(inner, second, cost, nowSeconds, weigh(outer, first, cost, nowSeconds, null));
                    if (spend && tightest != null && tightest.admitted()) {
                        spend(outer, first, cost, nowSeconds);
                        spend(inner, second, cost, nowSeconds);
                    }
                    return tightest;
                }
            }
        }
    }

    /** Takes in what another run has admitted. */
    void learn(SharedCount count, long nowMillis) {
        long nowSeconds = nowMillis / 1000;
        if (count.windowSeconds() <= 0 || nowSeconds >= count.windowStart() + count.windowSeconds()) {
            return;
        }
        while (true) {
            WindowCounters meter = meter(count.subject());
            synchronized (meter) {
                if (!meter.retired) {
                    meter.window(count.windowSeconds(), nowSeconds)
                            .learn(count.run(), count.windowStart(), count.count());
                    return;
                }
            }
        }
    }

    void setFleetSize(int verifiers) {
        fleetSize = verifiers;
    }

    /** The longest window that a check has spent from. */
    int longestWindowSeconds() {
        return longestWindowSeconds;
    }

    /** The next count that the fleet must be told of, or null. */
    @Nullable
    SharedCount nextToShare() {
        WindowCounters.Window window = toShare.poll();
        if (window == null) {
            return null;
        }
        synchronized (window.meter()) {
            window.queued = false;
            window.shared = window.own;
            return new SharedCount(run, window.meter().subject, window.seconds, window.start, window.own);
        }
    }

    /** Queues a count again whose sending failed. */
    void shareAgain(SharedCount count) {
        WindowCounters meter = mapFor(count.subject()).getIfPresent(count.subject());
        if (meter != null) {
            synchronized (meter) {
                WindowCounters.Window window = meter.window(count.windowSeconds(), count.windowStart());
                window.shared = 0;
                queue(window);
            }
        }
    }

    /** Forgets windows that have ended, and queues every untold count in a window longer than the given. */
    void sweep(long nowMillis, int shareIfLongerThanSeconds) {
        for (Cache<String, WindowCounters> map : List.of(subjects, addresses)) {
            for (WindowCounters meter : map.asMap().values()) {
                synchronized (meter) {
                    meter.forgetEndedWindows(nowMillis / 1000);
                    for (WindowCounters.Window window = meter.first; window != null; window = window.next) {
                        if (window.seconds > shareIfLongerThanSeconds && window.own > window.shared) {
                            queue(window);
                        }
                    }
                    if (meter.first == null) {
                        meter.retired = true;
                        map.asMap().remove(meter.subject, meter);
                    }
                }
            }
        }
    }

    private static @Nullable LimitStatus weigh(
            WindowCounters meter, SubjectLimits allowance, long cost, long nowSeconds, @Nullable LimitStatus soFar) {
        LimitStatus tightest = soFar;
        for (int i = 0; i < allowance.limits().size(); i++) {
            RateLimit limit = allowance.limits().get(i);
            WindowCounters.Window window = meter.window(limit.windowSeconds(), nowSeconds);
            long left = Math.max(0, limit.limit() - window.used());
            boolean fits = cost <= left;
            LimitStatus quota =
                    new LimitStatus(fits, limit.limit(), window.seconds, fits ? left - cost : left, window.end());
            if (tightest == null || quota.isTighterThan(tightest)) {
                tightest = quota;
            }
        }
        return tightest;
    }

    private void spend(WindowCounters meter, SubjectLimits allowance, long cost, long nowSeconds) {
        List<RateLimit> limits = allowance.limits();
        for (int i = 0; i < limits.size(); i++) {
            WindowCounters.Window window = meter.window(limits.get(i).windowSeconds(), nowSeconds);
            if (window.seconds > longestWindowSeconds) {
                noteWindow(window.seconds);
            }
            if (isFirstOfItsLength(limits, i)) {
                window.own += cost;
            }
            if (window.own > window.shared
                    && (window.own - window.shared) * UNTOLD_FRACTION * fleetSize
                            >= limits.get(i).limit()) {
                queue(window);
            }
        }
    }

    private synchronized void noteWindow(int seconds) {
        longestWindowSeconds = Math.max(longestWindowSeconds, seconds);
    }

    /** Two limits of one length share a window, which a check must spend from once. */
    private static boolean isFirstOfItsLength(List<RateLimit> limits, int index) {
        for (int i = 0; i < index; i++) {
            if (limits.get(i).windowSeconds() == limits.get(index).windowSeconds()) {
                return false;
            }
        }
        return true;
    }

    private void queue(WindowCounters.Window window) {
        if (!window.queued) {
            window.queued = toShare.offer(window);
        }
    }

    /** Now and then through the map all the same, so that it knows which meters are busy when it must evict. */
    private WindowCounters meter(SubjectLimits allowance) {
        WindowCounters meter = allowance.meter;
        if (meter != null && meter.limiter == this && !meter.retired) {
            return ++meter.directUses % DIRECT_USES_PER_LOOKUP == 0 ? meter(meter.subject) : meter;
        }
        meter = meter(allowance.subject());
        allowance.meter = meter;
        return meter;
    }

    private WindowCounters meter(String subject) {
        return mapFor(subject).get(subject, absent -> new WindowCounters(this, absent));
    }

    private Cache<String, WindowCounters> mapFor(String subject) {
        return subject.startsWith(SharedCount.ADDRESS) ? addresses : subjects;
    }

    /** Its upkeep runs on the caller's thread: waking another for each new subject costs more than the upkeep does. */
    private static Cache<String, WindowCounters> meters(int maxSize) {
        return Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumSize(maxSize)
                .<String, WindowCounters>evictionListener(
                        (subject, meter, cause) -> Objects.requireNonNull(meter).retired = true)
                .build();
    }
}

package dev.keyward.verifier.limits;

import static dev.keyward.verifier.limits.Window.OWN;

import dev.keyward.schemas.fleet.WindowId;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Scopes;
import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a check fits its limits, and counts it in their {@link Window}s.
 *
 * <p>A check spends from all its limits or from none, under the monitors of its key's and its owner's segments. A
 * window is shared at once when this verifier's untold part reaches its share of 4% of the limit, so that the
 * whole fleet's untold parts stay under the 5% that the guarantee allows. A sliding limit counts two windows, so each
 * gets half of that.
 */
public final class Limiter {
    private static final int UNTOLD_FRACTION = 25;
    private static final ThreadLocal<Subject[]> SUBJECTS =
            ThreadLocal.withInitial(() -> new Subject[] {new Subject(), new Subject()});

    final WindowTables tables;
    final QuotaWatch quotas = new QuotaWatch();

    private volatile int fleetSize = 1;

    public Limiter(long maxBytes, BooleanSupplier atFirstLevel) {
        this.tables = new WindowTables(maxBytes, atFirstLevel);
    }

    /**
     * Admits a check if it fits both allowances. An address comes alone.
     *
     * @param needed the scopes that the check needs
     * @param spend false only looks
     * @return the tightest limit, or null if none applies
     */
    public @Nullable LimitStatus admit(
            SubjectLimits first, SubjectLimits second, List<String> needed, long cost, boolean spend, long nowMillis) {
        boolean both = !second.limits().isEmpty();
        if (first.limits().isEmpty()) {
            return both ? admit(second, first, needed, cost, spend, nowMillis) : null;
        }
        Subject[] subjects = SUBJECTS.get();
        Subject one = subjects[0].set(first);
        Subject two = both ? subjects[1].set(second) : one;
        Segment ofOne = tables.segmentOf(one.key, first.isOfAddress());
        Segment ofTwo = both ? tables.segmentOf(two.key, false) : ofOne;
        Segment lower = ofOne.number() < ofTwo.number() ? ofOne : ofTwo;
        Segment higher = ofOne.number() < ofTwo.number() ? ofTwo : ofOne;
        synchronized (lower) {
            synchronized (higher) {
                LimitStatus tightest = weigh(ofOne, one, first, needed, cost, nowMillis, null);
                tightest = weigh(ofTwo, two, second, needed, cost, nowMillis, tightest);
                if (spend && tightest != null && tightest.admitted()) {
                    spend(ofOne, one, first, needed, cost, nowMillis);
                    spend(ofTwo, two, second, needed, cost, nowMillis);
                }
                if (spend) {
                    watch(ofOne, one, first, nowMillis);
                    watch(ofTwo, two, second, nowMillis);
                }
                return tightest;
            }
        }
    }

    /** Spends from the limits of a key or an owner that have no scope, whether they have that much left or not. */
    public void charge(SubjectLimits limits, long cost, long nowMillis) {
        Subject subject = SUBJECTS.get()[0].set(limits);
        Segment window = tables.segmentOf(subject.key, false);
        synchronized (window) {
            spend(window, subject, limits, List.of(), cost, nowMillis);
            watch(window, subject, limits, nowMillis);
        }
    }

    /** Where a key or an owner stands against each of its limits, in their order. It spends nothing. */
    public Map<RateLimit, LimitStatus> statusOfEach(SubjectLimits limits, long nowMillis) {
        Subject subject = SUBJECTS.get()[0].set(limits);
        Segment window = tables.segmentOf(subject.key, false);
        Map<RateLimit, LimitStatus> each = new LinkedHashMap<>();
        synchronized (window) {
            for (RateLimit limit : limits.limits()) {
                each.put(limit, statusOf(window, subject, limits, limit, 0, nowMillis));
            }
        }
        return each;
    }

    /** How many verifiers it has heard of lately, with itself. */
    public int fleetSize() {
        return fleetSize;
    }

    void setFleetSize(int verifiers) {
        fleetSize = verifiers;
    }

    private static @Nullable LimitStatus weigh(
            Segment window,
            Subject subject,
            SubjectLimits of,
            List<String> needed,
            long cost,
            long nowMillis,
            @Nullable LimitStatus soFar) {
        LimitStatus tightest = soFar;
        List<RateLimit> limits = of.limits();
        for (int i = 0; i < limits.size(); i++) {
            if (applies(limits.get(i), needed)) {
                LimitStatus status = statusOf(window, subject, of, limits.get(i), cost, nowMillis);
                tightest = (tightest == null || status.isTighterThan(tightest)) ? status : tightest;
            }
        }
        return tightest;
    }

    private static LimitStatus statusOf(
            Segment window, Subject subject, SubjectLimits of, RateLimit limit, long cost, long nowMillis) {
        WindowCalendar calendar = of.settings().calendar();
        int length = WindowId.lengthOf(limit);
        long number = calendar.numberAt(length, of.cycleDay(), nowMillis / 1000);
        boolean known = Window.find(window, subject.key, variantOf(limit), number);
        number = known ? Window.number(window) : number;
        long start = calendar.startOf(length, of.cycleDay(), number);
        long end = calendar.startOf(length, of.cycleDay(), number + 1);
        long used = known ? Window.used(window) : 0;
        long before = (known && limit.slides()) ? Window.usedBefore(window) : 0;
        long left = Math.max(0, limit.limit() - used - SlidingWindow.shareOf(before, start, end, nowMillis));
        if (known && left == 0) {
            Window.set(window, Window.USED_UP | Window.ASKED_AGAIN, true);
        }
        boolean fits = cost <= left;
        long reset = (fits || !limit.slides())
                ? end
                : SlidingWindow.fitsAt(
                        limit.limit() - cost,
                        before,
                        used,
                        start,
                        end,
                        calendar.startOf(length, of.cycleDay(), number + 2));
        return new LimitStatus(fits, limit.limit(), (int) (end - start), fits ? left - cost : left, reset);
    }

    private void spend(
            Segment window, Subject subject, SubjectLimits of, List<String> needed, long cost, long nowMillis) {
        List<RateLimit> limits = of.limits();
        for (int i = 0; i < limits.size(); i++) {
            RateLimit limit = limits.get(i);
            if (!applies(limit, needed)) {
                continue;
            }
            open(window, subject, of, limit, nowMillis / 1000);
            if (isFirstOfItsWindow(limits, i)) {
                window.set(OWN, Math.min(Window.MAX_COUNT, window.get(OWN) + cost));
            }
            if (Window.used(window) >= limit.limit()) {
                Window.set(window, Window.USED_UP, true);
            }
            long untold = Window.untold(window);
            if ((double) untold * UNTOLD_FRACTION * fleetSize * (limit.slides() ? 2 : 1) >= (double) limit.limit()) {
                tables.queue(window, subject.fingerprint, of.isOfAddress());
            } else if (untold > 0 && limit.isQuota()) {
                tables.queueForLater(window, subject.fingerprint, of.isOfAddress());
            }
        }
    }

    /** Also after a refusal, since it may have been other runs' counts that reached the limit. */
    private void watch(Segment window, Subject subject, SubjectLimits of, long nowMillis) {
        List<RateLimit> limits = of.settings().quotaPercents().isEmpty() ? List.of() : of.limits();
        for (int i = 0; i < limits.size(); i++) {
            RateLimit limit = limits.get(i);
            if (limit.isQuota() && isFirstOfItsWindow(limits, i) && window.find(subject.key, variantOf(limit))) {
                quotas.look(window, of, limit, statusOf(window, subject, of, limit, 0, nowMillis));
            }
        }
    }

    /** Stands on the limit's window, and makes it if need be. */
    private void open(Segment window, Subject subject, SubjectLimits of, RateLimit limit, long nowSeconds) {
        int length = WindowId.lengthOf(limit);
        long number = of.settings().calendar().numberAt(length, of.cycleDay(), nowSeconds);
        if (!Window.find(window, subject.key, variantOf(limit), number)) {
            byte[] name = tables.sharesByName(of.isOfAddress()) ? subject.name.toBytes() : null;
            WindowId id = new WindowId(length, WindowId.scopeTagOf(limit), number, limit.slides());
            Window.add(window, subject.key, id, name, nowSeconds);
        }
        if (limit.slides()) {
            Window.set(window, Window.SLIDING, true);
        }
    }

    /** A check that needs a wildcard needs every scope within it. */
    private static boolean applies(RateLimit limit, List<String> needed) {
        String scope = limit.scope();
        return scope == null || Scopes.anyCovers(needed, scope);
    }

    private static int variantOf(RateLimit limit) {
        return Window.variantOf(WindowId.lengthOf(limit), WindowId.scopeTagOf(limit));
    }

    /** Two limits of one length and scope share a window, which a check must spend from once. */
    private static boolean isFirstOfItsWindow(List<RateLimit> limits, int index) {
        for (int i = 0; i < index; i++) {
            if (variantOf(limits.get(i)) == variantOf(limits.get(index))) {
                return false;
            }
        }
        return true;
    }

    /** One thread fills it again and again. */
    private static final class Subject {
        final TableKey name = new TableKey();
        final TableKey key = new TableKey();
        long fingerprint;

        Subject set(SubjectLimits limits) {
            fingerprint = limits.subject(name).fingerprint();
            key.set(fingerprint);
            return this;
        }
    }
}

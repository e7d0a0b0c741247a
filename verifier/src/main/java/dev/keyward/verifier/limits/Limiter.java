package dev.keyward.verifier.limits;

import static dev.keyward.verifier.limits.Window.OTHERS;
import static dev.keyward.verifier.limits.Window.OWN;
import static dev.keyward.verifier.limits.Window.QUEUED;
import static dev.keyward.verifier.limits.Window.SHARED;
import static dev.keyward.verifier.limits.Window.START;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.verifier.table.OffHeapTable;
import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Counts in fixed {@link Window}s outside the heap, and decides.
 *
 * <p>A check spends from all its limits or from none, under the monitors of its key's and its owner's segments. A
 * window is queued for sharing once this verifier's untold part reaches its share of 4% of the limit, so that the
 * whole fleet's untold parts stay under the 5% that the guarantee allows. Anonymous addresses have a table of their
 * own, so that a flood of them cannot push out the counts of keys. A full table evicts the windows of
 * least {@link Window#worth}.
 */
public final class Limiter {
    /** Longer windows are also shared in full by each sweep, so that crashes do not add up. */
    static final int SHORT_WINDOW_SECONDS = 60;

    private static final int MAX_QUEUED = 50_000;
    private static final int MAX_SUBJECT_BYTES = 16 * 1024;
    private static final int UNTOLD_FRACTION = 25;
    private static final ThreadLocal<TableKey> FIRST = ThreadLocal.withInitial(TableKey::new);
    private static final ThreadLocal<TableKey> SECOND = ThreadLocal.withInitial(TableKey::new);

    private record Queued(String subject, int seconds) {}

    private final String run;

    private final OffHeapTable subjects;
    private final OffHeapTable addresses;
    private final BlockingQueue<Queued> toShare = new ArrayBlockingQueue<>(MAX_QUEUED);
    private volatile int fleetSize = 1;

    public Limiter(String run, long maxBytes) {
        this.run = run;

        long forAddresses = Math.min(maxBytes / 6, 16L << 20);
        this.subjects = new OffHeapTable(maxBytes - forAddresses);
        this.addresses = new OffHeapTable(forAddresses);
    }

    /**
     * Admits a check if it fits both allowances. An address comes alone.
     *
     * @param spend false only looks
     * @return the tightest limit, or null if there is none
     */
    public @Nullable LimitStatus admit(
            SubjectLimits first, SubjectLimits second, long cost, boolean spend, long nowMillis) {
        List<RateLimit> firstLimits = first.limits();
        List<RateLimit> secondLimits = second.limits();
        if (firstLimits.isEmpty()) {
            return secondLimits.isEmpty() ? null : admit(second, first, cost, spend, nowMillis);
        }
        long nowSeconds = nowMillis / 1000;
        OffHeapTable table = first.isOfAddress() ? addresses : subjects;
        TableKey firstKey = first.subject(FIRST.get());
        TableKey secondKey = secondLimits.isEmpty() ? firstKey : second.subject(SECOND.get());
        Segment one = table.segmentOf(firstKey);
        Segment two = table.segmentOf(secondKey);
        Segment lower = one.number() < two.number() ? one : two;
        Segment higher = one.number() < two.number() ? two : one;
        synchronized (lower) {
            synchronized (higher) {
                LimitStatus tightest = weigh(one, firstKey, firstLimits, cost, nowSeconds, null);
                tightest = weigh(two, secondKey, secondLimits, cost, nowSeconds, tightest);
                if (spend && tightest != null && tightest.admitted()) {
                    spend(one, firstKey, firstLimits, cost, nowSeconds);
                    spend(two, secondKey, secondLimits, cost, nowSeconds);
                }
                return tightest;
            }
        }
    }

    /** Spends from the limits of a key or an owner, whether they have that much left or not. */
    public void charge(SubjectLimits subject, long cost, long nowMillis) {
        TableKey key = subject.subject(FIRST.get());
        Segment window = subjects.segmentOf(key);
        synchronized (window) {
            spend(window, key, subject.limits(), cost, nowMillis / 1000);
        }
    }

    /** How many verifiers it has heard of lately, with itself. */
    public int fleetSize() {
        return fleetSize;
    }

    /** Where a key or an owner stands against each of its limits, in their order. It spends nothing. */
    public Map<RateLimit, LimitStatus> statusOfEach(SubjectLimits subject, long nowMillis) {
        TableKey key = subject.subject(FIRST.get());
        Segment window = subjects.segmentOf(key);
        Map<RateLimit, LimitStatus> each = new LinkedHashMap<>();
        synchronized (window) {
            for (RateLimit limit : subject.limits()) {
                each.put(limit, requireNonNull(weigh(window, key, List.of(limit), 0, nowMillis / 1000, null)));
            }
        }
        return each;
    }

    /** Takes in what another run has admitted. */
    void learn(SharedCount count, long nowMillis) {
        long nowSeconds = nowMillis / 1000;
        byte[] subject = count.subject().getBytes(UTF_8);
        if (count.windowSeconds() <= 0
                || nowSeconds >= count.windowStart() + count.windowSeconds()
                || subject.length > MAX_SUBJECT_BYTES) {
            return;
        }
        long runHash = Digest.of(count.run().getBytes(UTF_8)).first();
        TableKey key = FIRST.get().set(subject);
        Segment window = tableOf(count.subject()).segmentOf(key);
        synchronized (window) {
            if (Window.open(window, key, count.windowSeconds(), nowSeconds)) {
                Window.learn(window, key, runHash, count.windowStart(), count.count(), nowSeconds);
            }
        }
    }

    void setFleetSize(int verifiers) {
        fleetSize = verifiers;
    }

    /** The next count that the fleet must be told of, or null. */
    @Nullable
    SharedCount nextToShare() {
        for (Queued next = toShare.poll(); next != null; next = toShare.poll()) {
            TableKey key = FIRST.get().set(next.subject().getBytes(UTF_8));
            Segment window = tableOf(next.subject()).segmentOf(key);
            synchronized (window) {
                if (window.find(key, next.seconds())) {
                    Window.set(window, QUEUED, false);
                    window.set(SHARED, window.get(OWN));
                    return new SharedCount(run, next.subject(), next.seconds(), window.get(START), window.get(OWN));
                }
            }
        }
        return null;
    }

    /** Queues a count again whose sending failed. */
    void shareAgain(SharedCount count) {
        TableKey key = FIRST.get().set(count.subject().getBytes(UTF_8));
        Segment window = tableOf(count.subject()).segmentOf(key);
        synchronized (window) {
            if (window.find(key, count.windowSeconds())) {
                window.set(SHARED, 0);
                queue(window);
            }
        }
    }

    /** Begins a pass that forgets windows that have ended, and queues every untold count in one longer than the given. */
    Sweep sweep(int shareIfLongerThanSeconds) {
        return new Sweep(shareIfLongerThanSeconds);
    }

    /** For one thread at a time. */
    final class Sweep {
        final long windows = subjects.size() + addresses.size();
        private final OffHeapTable.Sweep ofSubjects = subjects.sweep();
        private final OffHeapTable.Sweep ofAddresses = addresses.sweep();
        private final int shareIfLongerThanSeconds;

        private Sweep(int shareIfLongerThanSeconds) {
            this.shareIfLongerThanSeconds = shareIfLongerThanSeconds;
        }

        boolean isDone() {
            return ofSubjects.isDone() && ofAddresses.isDone();
        }

        /** Goes on for about this many windows of each table. */
        void advance(long count, long nowMillis) {
            Consumer<Segment> visitor = window -> {
                if (Window.isOver(window, nowMillis / 1000)) {
                    window.remove();
                } else if (window.variant() > shareIfLongerThanSeconds && Window.untold(window) > 0) {
                    queue(window);
                }
            };
            ofSubjects.advance(count, visitor);
            ofAddresses.advance(count, visitor);
        }
    }

    private static @Nullable LimitStatus weigh(
            Segment window,
            TableKey subject,
            List<RateLimit> limits,
            long cost,
            long nowSeconds,
            @Nullable LimitStatus soFar) {
        LimitStatus tightest = soFar;
        for (int i = 0; i < limits.size(); i++) {
            RateLimit limit = limits.get(i);
            int seconds = limit.nominalSeconds();
            boolean known = Window.find(window, subject, seconds, nowSeconds);
            long left = Math.max(0, limit.limit() - (known ? window.get(OWN) + window.get(OTHERS) : 0));
            long end = known ? Window.end(window) : Window.startOf(seconds, nowSeconds) + seconds;
            boolean fits = cost <= left;
            if (known && left == 0) {
                Window.set(window, Window.USED_UP | Window.ASKED_AGAIN, true);
            }
            LimitStatus quota = new LimitStatus(fits, limit.limit(), seconds, fits ? left - cost : left, end);
            if (tightest == null || quota.isTighterThan(tightest)) {
                tightest = quota;
            }
        }
        return tightest;
    }

    private void spend(Segment window, TableKey subject, List<RateLimit> limits, long cost, long nowSeconds) {
        for (int i = 0; i < limits.size(); i++) {
            RateLimit limit = limits.get(i);
            if (!Window.open(window, subject, limit.nominalSeconds(), nowSeconds)) {
                throw new IllegalStateException("A page holds any subject");
            }
            if (isFirstOfItsLength(limits, i)) {
                window.set(OWN, window.get(OWN) + cost);
            }
            if (window.get(OWN) + window.get(OTHERS) >= limit.limit()) {
                Window.set(window, Window.USED_UP, true);
            }
            if (Window.untold(window) * UNTOLD_FRACTION * fleetSize >= limit.limit()) {
                queue(window);
            }
        }
    }

    /** Two limits of one length share a window, which a check must spend from once. */
    private static boolean isFirstOfItsLength(List<RateLimit> limits, int index) {
        for (int i = 0; i < index; i++) {
            if (limits.get(i).nominalSeconds() == limits.get(index).nominalSeconds()) {
                return false;
            }
        }
        return true;
    }

    private void queue(Segment window) {
        if (!Window.has(window, QUEUED)) {
            Window.set(window, QUEUED, toShare.offer(new Queued(new String(window.key(), UTF_8), window.variant())));
        }
    }

    private OffHeapTable tableOf(String subject) {
        return subject.startsWith(SharedCount.ADDRESS) ? addresses : subjects;
    }
}

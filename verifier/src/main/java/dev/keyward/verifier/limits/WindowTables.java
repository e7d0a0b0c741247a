package dev.keyward.verifier.limits;

import static dev.keyward.verifier.limits.Window.BEFORE_UNTOLD;
import static dev.keyward.verifier.limits.Window.OWN;
import static dev.keyward.verifier.limits.Window.QUEUED;
import static dev.keyward.verifier.limits.Window.QUEUED_FOR_LATER;
import static dev.keyward.verifier.limits.Window.SHARED;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.fleet.CountBatch;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.fleet.WindowId;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.verifier.table.OffHeapTable;
import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A verifier's {@link Window}s, outside the heap, as the fleet sees them: what it learns from other runs, and what it has
 * yet to tell them. Anonymous addresses have a table of their own, so that a flood of them cannot push out the counts of
 * keys. A full table evicts the windows of least {@link Window#worth}.
 */
final class WindowTables {
    /** Longer windows are also shared in full by each sweep, so that crashes do not add up. */
    static final int SHORT_WINDOW_SECONDS = 60;

    private static final int MAX_NAME_BYTES = 16 * 1024;

    /** For the clock of a run that is ahead. */
    private static final int EARLY_SECONDS = 3600;

    private static final ThreadLocal<TableKey> KEY = ThreadLocal.withInitial(TableKey::new);

    private final OffHeapTable subjects;
    private final OffHeapTable addresses;
    private final BooleanSupplier atFirstLevel;
    private final WindowQueue urgent = new WindowQueue();
    private final WindowQueue later = new WindowQueue();

    WindowTables(long maxBytes, BooleanSupplier atFirstLevel) {
        long forAddresses = Math.min(maxBytes / 6, 16L << 20);
        this.subjects = new OffHeapTable(maxBytes - forAddresses);
        this.addresses = new OffHeapTable(forAddresses);
        this.atFirstLevel = atFirstLevel;
    }

    Segment segmentOf(TableKey subject, boolean ofAddress) {
        return (ofAddress ? addresses : subjects).segmentOf(subject);
    }

    /** An address has a record of its own, which can be erased. So has every subject, for release 0.1 to read. */
    boolean sharesByName(boolean ofAddress) {
        return ofAddress || atFirstLevel.getAsBoolean();
    }

    /** Has the window that the segment stands on shared at once. */
    void queue(Segment window, long subject, boolean ofAddress) {
        if (!Window.has(window, QUEUED)) {
            Window.set(window, QUEUED, urgent.offer(subject, window.variant(), ofAddress));
        }
    }

    /** Has it shared within about a second. Where that would take a record for each, it is left to the sweep. */
    void queueForLater(Segment window, long subject, boolean ofAddress) {
        if (!Window.has(window, QUEUED | QUEUED_FOR_LATER) && !sharesByName(ofAddress)) {
            Window.set(window, QUEUED_FOR_LATER, later.offer(subject, window.variant(), false));
        }
    }

    /** Hands over the counts of up to {@code max} windows that must be shared at once. */
    void takeUrgent(int max, Consumer<OwnCount> sink) {
        take(urgent, QUEUED, max, sink);
    }

    int waitingForLater() {
        return later.size();
    }

    void takeLater(int max, Consumer<OwnCount> sink) {
        take(later, QUEUED_FOR_LATER, max, sink);
    }

    /** Queues a count again whose sending failed. */
    void shareAgain(long subject, boolean ofAddress, WindowId id) {
        TableKey key = KEY.get().set(subject);
        Segment window = segmentOf(key, ofAddress);
        synchronized (window) {
            if (window.find(key, Window.variantOf(id.length(), id.scopeTag()))) {
                forgetTelling(window);
                queue(window, subject, ofAddress);
            }
        }
    }

    /** Takes in what another run has admitted. */
    void learn(SharedCount count, long nowMillis) {
        WindowId id = count.windowId();
        byte[] name = count.subject().getBytes(UTF_8);
        if (id != null && name.length <= MAX_NAME_BYTES) {
            boolean ofAddress = count.isOfAddress();
            OwnCount told = new OwnCount(
                    KEY.get().set(name).fingerprint(),
                    sharesByName(ofAddress) ? count.subject() : null,
                    id,
                    count.count());
            learn(hashOf(count.run()), told, nowMillis / 1000);
        }
    }

    void learn(String run, CountBatch batch, long nowMillis) {
        long runHash = hashOf(run);
        batch.forEach((subject, id, count) -> learn(runHash, new OwnCount(subject, null, id, count), nowMillis / 1000));
    }

    /** Begins a pass that forgets windows that have ended, and hands over every untold count in one longer than the given. */
    Sweep sweep(int shareIfLongerThanSeconds) {
        return new Sweep(shareIfLongerThanSeconds, false);
    }

    /** As the usual sweep, but hands over every count that lies in {@link WindowId#LASTING_PARTITION}, told or not. */
    Sweep rewrite() {
        return new Sweep(SHORT_WINDOW_SECONDS, true);
    }

    /** For one thread at a time. */
    final class Sweep {
        final long windows = subjects.size() + addresses.size();
        private final OffHeapTable.Sweep ofSubjects = subjects.sweep();
        private final OffHeapTable.Sweep ofAddresses = addresses.sweep();
        private final int shareIfLongerThanSeconds;
        private final boolean rewrites;

        private Sweep(int shareIfLongerThanSeconds, boolean rewrites) {
            this.shareIfLongerThanSeconds = shareIfLongerThanSeconds;
            this.rewrites = rewrites;
        }

        boolean isDone() {
            return ofSubjects.isDone() && ofAddresses.isDone();
        }

        /** Goes on for about this many windows of each table. The sink is called under a segment's monitor. */
        void advance(long count, long nowMillis, Consumer<OwnCount> sink) {
            ofSubjects.advance(count, window -> visit(window, rewrites, nowMillis / 1000, sink));
            ofAddresses.advance(count, window -> visit(window, false, nowMillis / 1000, sink));
        }

        private void visit(Segment window, boolean rewrite, long nowSeconds, Consumer<OwnCount> sink) {
            if (Window.isOver(window, nowSeconds)) {
                window.remove();
                return;
            }
            if (rewrite && Window.id(window, 0).partition() == WindowId.LASTING_PARTITION) {
                forgetTelling(window);
            }
            if (Window.length(window) > shareIfLongerThanSeconds && isUntold(window)) {
                tell(
                        window,
                        ByteBuffer.wrap(window.key())
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .getLong(),
                        sink);
            }
        }
    }

    private void learn(long runHash, OwnCount told, long nowSeconds) {
        WindowId id = told.window();
        boolean ofCalendar = WindowId.isOfCalendar(id.length());
        if (nowSeconds >= id.countsUntil() || (ofCalendar && nowSeconds + EARLY_SECONDS < id.earliestStart())) {
            return;
        }
        // Only a check knows the zone and the billing day, so of the calendar's windows the latest that any run names
        // is open.
        long open = ofCalendar ? id.number() : nowSeconds / id.length();
        TableKey key = KEY.get().set(told.subject());
        Segment window = segmentOf(key, told.isOfAddress());
        synchronized (window) {
            if (!Window.find(window, key, Window.variantOf(id.length(), id.scopeTag()), open)) {
                byte[] name = told.name() == null ? null : told.name().getBytes(UTF_8);
                Window.add(window, key, new WindowId(id.length(), id.scopeTag(), open, id.sliding()), name, nowSeconds);
            }
            if (id.sliding()) {
                Window.set(window, Window.SLIDING, true);
            }
            int bytes = window.valueLength();
            Window.learn(window, key, runHash, id.number(), Math.min(told.count(), Window.MAX_COUNT), nowSeconds);
            if (window.valueLength() != bytes
                    && id.partition() == WindowId.LASTING_PARTITION
                    && !sharesByName(told.isOfAddress())
                    && window.get(OWN) + Window.ownBefore(window) > 0) {
                // It has moved, perhaps behind a rewrite that is under way.
                forgetTelling(window);
                queueForLater(window, told.subject(), false);
            }
        }
    }

    private void take(WindowQueue queue, long flag, int max, Consumer<OwnCount> sink) {
        TableKey key = KEY.get();
        for (int left = max; left > 0; left--) {
            WindowQueue.Place next = queue.poll();
            if (next == null) {
                return;
            }
            Segment window = segmentOf(key.set(next.subject()), next.ofAddress());
            synchronized (window) {
                if (window.find(key, next.variant())) {
                    Window.set(window, flag, false);
                    tell(window, next.subject(), sink);
                }
            }
        }
    }

    private static boolean isUntold(Segment window) {
        return Window.untold(window) > 0 || Window.has(window, BEFORE_UNTOLD);
    }

    private static void forgetTelling(Segment window) {
        window.set(SHARED, 0);
        Window.set(window, BEFORE_UNTOLD, Window.ownBefore(window) > 0);
    }

    private static void tell(Segment window, long subject, Consumer<OwnCount> sink) {
        String name = Window.name(window);
        if (Window.has(window, BEFORE_UNTOLD)) {
            sink.accept(new OwnCount(subject, name, Window.id(window, -1), Window.ownBefore(window)));
        }
        if (Window.untold(window) > 0) {
            sink.accept(new OwnCount(subject, name, Window.id(window, 0), window.get(OWN)));
        }
        Window.set(window, BEFORE_UNTOLD, false);
        window.set(SHARED, window.get(OWN));
    }

    private static long hashOf(String run) {
        return Digest.of(run.getBytes(UTF_8)).first();
    }
}

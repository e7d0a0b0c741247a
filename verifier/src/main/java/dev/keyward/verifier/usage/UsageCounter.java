package dev.keyward.verifier.usage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.verifier.table.OffHeapTable;
import dev.keyward.verifier.table.OffHeapTable.Sweep;
import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Counts checks by key, hour and outcome until they are reported, outside the heap.
 *
 * <pre>
 * key: space keyId      variant: hour, outcome      value: count, time of the last check, cost
 * </pre>
 *
 * A key's first check with an outcome is due at once, for up to 1,000 keys a second. The rest are taken by a sweep that
 * starts every 30 seconds and goes at a steady pace, so with more than 120,000 keys in use it takes longer: at most ten
 * minutes. A key is forgotten once it has been idle from one sweep to the next. When the table is full, checks of further
 * keys are dropped and counted.
 */
@SuppressWarnings("EnumOrdinal") // The table never leaves memory.
public final class UsageCounter {
    /** How often {@link #takeDue} is meant to be called. */
    static final Duration ROUND = Duration.ofMillis(500);

    private static final long PERIOD_MILLIS = 30_000;
    private static final long ROUNDS_PER_SWEEP_AT_MOST = Duration.ofMinutes(10).dividedBy(ROUND);
    private static final int SWEPT_PER_ROUND = 2_000;
    private static final int SWEPT_PER_ROUND_WHEN_CROWDED = 20_000;
    private static final double CROWDED = 0.6;
    private static final int FIRST_USES_PER_ROUND = 500;
    private static final int MAX_FIRST_USES = 5_000;
    private static final long HOUR_MILLIS = 3_600_000;
    private static final CheckCode[] CODES = CheckCode.values();
    private static final int COUNT = 0;
    private static final int LAST_MILLIS = 1;
    private static final int COST = 2;
    private static final ThreadLocal<TableKey> KEY = ThreadLocal.withInitial(TableKey::new);

    /** What the entries of one space start with. */
    public static final class Prefix {
        private final byte[] bytes;

        public Prefix(String space) {
            this.bytes = new ByteWriter().text(space).toBytes();
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record FirstUse(byte[] key, int variant) {}

    private final OffHeapTable table;
    private final BlockingQueue<FirstUse> firstUses = new ArrayBlockingQueue<>(MAX_FIRST_USES);
    private final LongAdder dropped = new LongAdder();
    private @Nullable Sweep sweep;
    private long sweepBeganMillis;

    public UsageCounter(long maxBytes) {
        this.table = new OffHeapTable(maxBytes);
    }

    /** Counts a check of a key, whose id is in UTF-8 within {@code source}. */
    public void count(Prefix space, byte[] source, int idAt, int idLength, CheckCode outcome, long nowMillis) {
        count(space, source, idAt, idLength, outcome, 1, 1, nowMillis);
    }

    /** As the other, for a {@link HourlyUsage#caller}. With no checks, it counts a cost that became known afterwards. */
    public void count(
            Prefix space,
            byte[] source,
            int idAt,
            int idLength,
            CheckCode outcome,
            int checks,
            long cost,
            long nowMillis) {
        count(KEY.get().set(space.bytes).add(source, idAt, idLength), outcome, checks, cost, nowMillis);
    }

    /** Counts a check that named no known key. */
    public void countWithoutKey(Prefix space, CheckCode outcome, long nowMillis) {
        count(KEY.get().set(space.bytes), outcome, 1, 1, nowMillis);
    }

    /** Checks that will be in no report. */
    public long dropped() {
        return dropped.sum();
    }

    void drop(Collection<HourlyUsage> lost) {
        lost.forEach(usage -> usage.counts().values().forEach(dropped::add));
    }

    /** Takes one round's share of what is due. {@code monotonicMillis} may have any origin. */
    synchronized List<HourlyUsage> takeDue(long monotonicMillis) {
        List<HourlyUsage> taken = new ArrayList<>();
        takeFirstUses(taken);
        boolean crowded = table.fullness() > CROWDED;
        if (sweep == null || (sweep.isDone() && (crowded || monotonicMillis - sweepBeganMillis >= PERIOD_MILLIS))) {
            sweep = table.sweep();
            sweepBeganMillis = monotonicMillis;
        }
        long share = Math.max(
                crowded ? SWEPT_PER_ROUND_WHEN_CROWDED : SWEPT_PER_ROUND, table.size() / ROUNDS_PER_SWEEP_AT_MOST);
        sweep.advance(share, entry -> {
            boolean inUse = entry.takeUsed() || hasNews(entry);
            take(entry, taken);
            if (crowded || !inUse) {
                entry.remove();
            }
        });
        return taken;
    }

    /** Hands over everything, for a shutdown, in pieces that the heap can hold. What is no longer wanted is dropped. */
    synchronized void takeAll(BooleanSupplier wanted, Consumer<List<HourlyUsage>> piece) {
        Sweep last = table.sweep();
        while (!last.isDone() && wanted.getAsBoolean()) {
            List<HourlyUsage> taken = new ArrayList<>();
            last.advance(SWEPT_PER_ROUND_WHEN_CROWDED, entry -> take(entry, taken));
            piece.accept(taken);
        }
        last.advance(Long.MAX_VALUE, entry -> {
            dropped.add(entry.get(COUNT));
            entry.set(COUNT, 0);
        });
    }

    private void count(TableKey key, CheckCode outcome, int checks, long cost, long nowMillis) {
        int variant = (int) (nowMillis / HOUR_MILLIS) * CODES.length + outcome.ordinal();
        Segment entry = table.segmentOf(key);
        boolean first = false;
        synchronized (entry) {
            if (!entry.find(key, variant)) {
                first = !entry.find(key, variant - CODES.length);
                if (!entry.add(key, variant, 3 * Long.BYTES, false)) {
                    dropped.increment();
                    return;
                }
            }
            entry.set(COUNT, entry.get(COUNT) + checks);
            entry.set(COST, entry.get(COST) + (outcome == CheckCode.VALID ? cost : 0));
            entry.set(LAST_MILLIS, Math.max(entry.get(LAST_MILLIS), checks * nowMillis));
        }
        if (first) {
            // Without room here, it waits for the sweep.
            var unused = firstUses.offer(new FirstUse(key.toBytes(), variant));
        }
    }

    private void takeFirstUses(List<HourlyUsage> taken) {
        for (int polled = 0; polled < MAX_FIRST_USES && taken.size() < FIRST_USES_PER_ROUND; polled++) {
            FirstUse use = firstUses.poll();
            if (use == null) {
                return;
            }
            TableKey key = KEY.get().set(use.key());
            Segment entry = table.segmentOf(key);
            synchronized (entry) {
                if (entry.find(key, use.variant())) {
                    take(entry, taken);
                }
            }
        }
    }

    private static boolean hasNews(Segment entry) {
        return entry.get(COUNT) > 0 || entry.get(COST) > 0;
    }

    private static void take(Segment entry, List<HourlyUsage> taken) {
        if (!hasNews(entry)) {
            return;
        }
        ByteReader key = new ByteReader(entry.key());
        String space = key.text();
        String id = new String(key.rest(), UTF_8);
        CheckCode outcome = CODES[entry.variant() % CODES.length];
        long checks = entry.get(COUNT);
        boolean isUse =
                outcome == CheckCode.VALID && checks > 0 && !id.isEmpty() && !id.startsWith(HourlyUsage.LOGIN_MARK);
        taken.add(HourlyUsage.of(
                space,
                id,
                Instant.ofEpochMilli(entry.variant() / CODES.length * HOUR_MILLIS),
                checks == 0 ? Map.of() : Map.of(outcome, checks),
                isUse ? Instant.ofEpochMilli(entry.get(LAST_MILLIS)) : null,
                entry.get(COST)));
        entry.set(COST, 0);
        entry.set(COUNT, 0);
    }
}

package dev.keyward.verifier.limits;

import dev.keyward.schemas.fleet.CountBatch;
import dev.keyward.schemas.fleet.QuotaPassed;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.fleet.WindowId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns what a {@link Limiter} has to tell into records of the {@code counters} topic. For one thread at a time. */
final class CountPublisher {
    static final Duration TICK = Duration.ofMillis(50);

    private static final Duration LATER_EVERY = Duration.ofSeconds(1);

    /** A sweep starts this often, and is spread over that time. */
    private static final Duration SWEEP_EVERY = Duration.ofSeconds(10);

    private static final Duration LAST_SHARING = Duration.ofSeconds(3);
    private static final int MIN_SWEPT_AT_ONCE = 1_000;
    private static final int MAX_TAKEN_AT_ONCE = 20_000;
    private static final int MAX_PER_BATCH = 20_000;

    /** In counts within batches. A record of its own weighs more. */
    private static final int MAX_UNACKNOWLEDGED = 400_000;

    private static final int WEIGHT_OF_A_RECORD = 20;

    /** The topic. A failure leaves open whether the record was stored. */
    interface Log {
        CompletableFuture<Void> append(int partition, byte[] key, byte[] value);
    }

    private final String run;
    private final WindowTables tables;
    private final QuotaWatch quotas;
    private final Log log;
    private final AtomicInteger unacknowledged = new AtomicInteger();
    private final List<BatchKeys> keys = Stream.generate(BatchKeys::new)
            .limit(WindowId.LASTING_PARTITION + 1)
            .toList();
    private final BatchKeys lasting = keys.get(WindowId.LASTING_PARTITION);
    private WindowTables.Sweep sweep;
    private long sweepBeganMillis;
    private long laterBeganMillis;
    private int laterLeft;

    /** Completes when all that the rewrite has sent so far is acknowledged; null while none is under way. */
    private @Nullable CompletableFuture<Void> rewrite;

    /** This tick's counts include some from the sweep. */
    private boolean sweeping;

    /** The producer refused a record in this tick, and would block on each of the others. */
    private boolean refused;

    CountPublisher(String run, Limiter limiter, Log log) {
        this.run = run;
        this.tables = limiter.tables;
        this.quotas = limiter.quotas;
        this.log = log;
        this.sweep = tables.sweep(WindowTables.SHORT_WINDOW_SECONDS);
    }

    /** {@code steadyMillis} is from a clock that never steps, and starts at 0. */
    void tick(long nowMillis, long steadyMillis) {
        if (unacknowledged.get() >= MAX_UNACKNOWLEDGED) {
            return;
        }
        for (int partition = 0; partition < WindowId.LASTING_PARTITION; partition++) {
            keys.get(partition).age((SharedCount.LONGEST_WINDOW_SECONDS.get(partition) + 10) * 1000L, steadyMillis);
        }
        List<OwnCount> counts = new ArrayList<>();
        tables.takeUrgent(MAX_TAKEN_AT_ONCE, counts::add);
        takeLater(steadyMillis, counts);
        sweepSome(nowMillis, steadyMillis, counts);
        send(counts);
    }

    /** Shares all that is untold. Gives up once the producer takes no more, or after a while. */
    void finish(long nowMillis) {
        long beganNanos = System.nanoTime();
        WindowTables.Sweep last = tables.sweep(0);
        do {
            List<OwnCount> counts = new ArrayList<>();
            last.advance(MAX_TAKEN_AT_ONCE, nowMillis, counts::add);
            send(counts);
        } while (!refused && !last.isDone() && System.nanoTime() - beganNanos < LAST_SHARING.toNanos());
    }

    private void takeLater(long steadyMillis, List<OwnCount> counts) {
        if (steadyMillis - laterBeganMillis >= LATER_EVERY.toMillis()) {
            laterBeganMillis = steadyMillis;
            laterLeft = tables.waitingForLater();
        }
        int now = Math.min(laterLeft, MAX_TAKEN_AT_ONCE);
        tables.takeLater(now, counts::add);
        laterLeft -= now;
    }

    private void sweepSome(long nowMillis, long steadyMillis, List<OwnCount> counts) {
        if (sweep.isDone() && steadyMillis - sweepBeganMillis >= SWEEP_EVERY.toMillis()) {
            if (rewrite != null && rewrite.isDone()) {
                if (!rewrite.isCompletedExceptionally()) {
                    lasting.endRewrite();
                }
                rewrite = null;
            }
            if (rewrite == null && lasting.isRewriteDue()) {
                lasting.beginRewrite();
                rewrite = CompletableFuture.completedFuture(null);
                sweep = tables.rewrite();
            } else {
                sweep = tables.sweep(WindowTables.SHORT_WINDOW_SECONDS);
            }
            sweepBeganMillis = steadyMillis;
        }
        long steps = SWEEP_EVERY.toMillis() / TICK.toMillis();
        sweeping = !sweep.isDone();
        sweep.advance(Math.max(MIN_SWEPT_AT_ONCE, sweep.windows / steps), nowMillis, counts::add);
    }

    private void send(List<OwnCount> counts) {
        refused = false;
        Map<Integer, CountBatch> batches = new TreeMap<>();
        for (OwnCount count : counts) {
            if (count.name() != null && tables.sharesByName(count.isOfAddress())) {
                SharedCount record = SharedCount.of(run, count.name(), count.window(), count.count());
                var unused = append(
                        record.partition(),
                        record.recordKey(),
                        SharedCount.CODEC.encode(record),
                        0,
                        () -> tables.shareAgain(count.subject(), count.isOfAddress(), count.window()));
                continue;
            }
            int partition = count.window().partition();
            CountBatch batch = batches.computeIfAbsent(partition, first -> new CountBatch());
            batch.add(count.subject(), count.window(), count.count());
            if (batch.size() == MAX_PER_BATCH) {
                sendBatch(partition, batch);
                batches.remove(partition);
            }
        }
        batches.forEach(this::sendBatch);
        sendQuotas();
    }

    private void sendBatch(int partition, CountBatch batch) {
        byte[] value = batch.encode();
        CompletableFuture<Void> sent = append(
                partition,
                CountBatch.recordKey(run, keys.get(partition).next(value.length)),
                value,
                batch.size(),
                () -> batch.forEach((subject, window, count) -> tables.shareAgain(subject, false, window)));
        if (rewrite != null && sweeping && partition == WindowId.LASTING_PARTITION) {
            rewrite = CompletableFuture.allOf(rewrite, sent);
        }
    }

    private void sendQuotas() {
        for (int left = MAX_TAKEN_AT_ONCE; left > 0 && !refused; left--) {
            QuotaPassed passed = quotas.next();
            if (passed == null) {
                return;
            }
            var unused = append(
                    WindowId.LASTING_PARTITION,
                    passed.recordKey(),
                    QuotaPassed.CODEC.encode(passed),
                    0,
                    () -> quotas.tellAgain(passed));
        }
    }

    private CompletableFuture<Void> append(int partition, byte[] key, byte[] value, int counts, Runnable onFailure) {
        CompletableFuture<Void> sent = refused
                ? CompletableFuture.failedFuture(new IllegalStateException("The producer takes no records"))
                : log.append(partition, key, value);
        refused = sent.isCompletedExceptionally();
        int weight = WEIGHT_OF_A_RECORD + counts;
        unacknowledged.addAndGet(weight);
        return sent.whenComplete((done, failure) -> {
            unacknowledged.addAndGet(-weight);
            if (failure != null) {
                onFailure.run();
            }
        });
    }
}

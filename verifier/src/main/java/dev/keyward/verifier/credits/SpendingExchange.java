package dev.keyward.verifier.credits;

import dev.keyward.schemas.credits.SpendingReport;
import dev.keyward.schemas.credits.SpendingTotals;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A verifier's side of the protocol for spent credits.
 *
 * <p>It appends what it has charged to the spending topic, in numbered reports, and reads everybody's reports from there,
 * its own too. A report is sent unchanged until it is acknowledged, and every reader skips a number that it has seen of
 * that run, so no charge counts twice. A reader starts from the {@link SpendingTotals} that registries keep.
 *
 * <p>Reading its own report shows that it has all that was stored before that was sent. If the last such report is older
 * than {@link #CUT_OFF_AFTER}, it is cut off, and spends only its share.
 */
public final class SpendingExchange implements Balances.Sharing {
    /** How often {@link #tick} must be called. */
    public static final Duration TICK = Duration.ofMillis(50);

    public static final Duration CUT_OFF_AFTER = Duration.ofSeconds(2);

    private static final long HEARTBEAT_NANOS = Duration.ofMillis(500).toNanos();

    /** A verifier that has been silent for longer has no share. */
    private static final long PEER_KEPT_MILLIS = 60_000;

    /** Reports are kept until they are read back. With so many, charges wait in their accounts. */
    private static final int MAX_UNREAD_REPORTS = 64;

    /** The way to the cluster. */
    public interface Link {
        /** Appends to the spending topic. The answer must come or fail in bounded time. */
        CompletableFuture<?> append(SpendingReport report);
    }

    private record Sent(SpendingReport report, long atNanos) {}

    private final String run;
    private final Balances balances;
    private final Link link;
    private final LongSupplier monotonicNanos;
    private final Map<String, Long> lastNumbers = new HashMap<>();
    private final Map<String, Long> peersHeardAtMillis = new HashMap<>();
    private final ConcurrentLinkedQueue<Sent> unread = new ConcurrentLinkedQueue<>();

    private @Nullable Sent last;
    private CompletableFuture<?> sending = CompletableFuture.completedFuture(null);
    private volatile long next;
    private volatile long inTouchAtNanos;
    private volatile int verifiers = 1;

    public SpendingExchange(String run, Balances balances, Link link, LongSupplier monotonicNanos) {
        this.run = run;
        this.balances = balances;
        this.link = link;
        this.monotonicNanos = monotonicNanos;
        this.inTouchAtNanos = monotonicNanos.getAsLong() - CUT_OFF_AFTER.toNanos();
    }

    @Override
    public int ways() {
        return isInTouch() ? 1 : verifiers;
    }

    /** Whether it has all that the fleet had stored {@link #CUT_OFF_AFTER} ago. */
    public boolean isInTouch() {
        return monotonicNanos.getAsLong() - inTouchAtNanos < CUT_OFF_AFTER.toNanos();
    }

    /** The offset of the spending topic to read on from. */
    public long next() {
        return next;
    }

    /** Sends what is due. For one thread. */
    public void tick() {
        if (resendUnlessStored() && unread.size() < MAX_UNREAD_REPORTS) {
            List<SpendingReport.Charge> charges = balances.takeUnsent();
            if (!charges.isEmpty() || last == null || monotonicNanos.getAsLong() - last.atNanos() >= HEARTBEAT_NANOS) {
                send(charges, false);
            }
        }
    }

    /** In place of {@link #tick} once no check spends any more. Returns true when all is stored, and the fleet told. */
    public boolean finish() {
        if (!resendUnlessStored()) {
            return false;
        }
        if (last != null && last.report().isLast()) {
            return true;
        }
        List<SpendingReport.Charge> charges = balances.takeUnsent();
        send(charges, charges.isEmpty());
        return false;
    }

    /** Takes a record of the stored totals. These come in their order, and never while {@link #read} is being called. */
    public void load(byte[] key, byte[] value) {
        if (SpendingTotals.isOfAccount(key)) {
            balances.learn(key, SpendingTotals.AccountTotal.decode(value));
            return;
        }
        SpendingTotals.RunProgress progress = SpendingTotals.RunProgress.decode(value);
        String of = SpendingTotals.runOf(key);
        lastNumbers.merge(of, progress.number(), Math::max);
        next = Math.max(next, progress.next());
        while (of.equals(run) && !unread.isEmpty() && unread.element().report().number() <= progress.number()) {
            unread.remove().report().charges().forEach(balances::settle);
        }
    }

    /** Takes the next report of the spending topic, with the broker's time of it. */
    public void read(SpendingReport report, long offset, long brokerMillis) {
        next = offset + 1;
        if (report.number() <= lastNumbers.getOrDefault(report.run(), 0L)) {
            return;
        }
        lastNumbers.put(report.run(), report.number());
        boolean isOwn = report.run().equals(run);
        report.charges().forEach(charge -> balances.learn(charge, offset, isOwn));
        if (isOwn) {
            peersHeardAtMillis.values().removeIf(heardAt -> brokerMillis - heardAt > PEER_KEPT_MILLIS);
            while (!unread.isEmpty() && unread.element().report().number() <= report.number()) {
                inTouchAtNanos = unread.remove().atNanos();
            }
        } else if (report.isLast()) {
            peersHeardAtMillis.remove(report.run());
        } else {
            peersHeardAtMillis.put(report.run(), brokerMillis);
        }
        verifiers = 1 + peersHeardAtMillis.size();
    }

    /** Whether the last report is stored. One whose sending failed may be stored too, and so goes again as it was. */
    private boolean resendUnlessStored() {
        if (last != null && sending.isCompletedExceptionally()) {
            sending = link.append(last.report());
            return false;
        }
        return sending.isDone() && !sending.isCompletedExceptionally();
    }

    private void send(List<SpendingReport.Charge> charges, boolean isLast) {
        Sent sent = new Sent(
                new SpendingReport(run, last == null ? 1 : last.report().number() + 1, isLast, charges),
                monotonicNanos.getAsLong());
        last = sent;
        unread.add(sent);
        sending = link.append(sent.report());
    }
}

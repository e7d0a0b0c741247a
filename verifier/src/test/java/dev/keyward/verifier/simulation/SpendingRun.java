package dev.keyward.verifier.simulation;

import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.credits.SpendingReport;
import dev.keyward.schemas.credits.SpendingTotals;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.verifier.credits.Balances;
import dev.keyward.verifier.credits.Payer;
import dev.keyward.verifier.credits.SpendingExchange;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** One run of a verifier: the real {@link Balances} and {@link SpendingExchange}, on a simulated network. */
final class SpendingRun {
    private static final long TWO_SECONDS = 2_000;

    private final CreditSimulation world;
    private final Timeline time;
    private final String id;
    private final Balances balances = new Balances(128 * 1024, account -> false);
    private final SpendingExchange exchange;
    private final SpendingLog.Tally read;
    private final SpendingLog.Tally due;
    private final Map<Long, Long> admittedByEpoch = new HashMap<>();
    private final TreeMap<Long, Long> admittedUpTo = new TreeMap<>(Map.of(-1L, 0L));
    private final Map<String, Long> firstHeard = new HashMap<>();
    private final Set<String> peers = new HashSet<>();
    private SpendingReport lastTried;
    private long tries;
    private boolean loaded;
    private boolean stopping;
    private boolean ended;
    private long pausedUntil;
    private long cutUntil;

    SpendingRun(CreditSimulation world, String id) {
        this.world = world;
        this.time = world.time;
        this.id = id;
        this.read = world.log.new Tally(id);
        this.due = world.log.new Tally(id);
        this.exchange = new SpendingExchange(id, balances, this::append, () -> time.now() * 1_000_000);
        balances.shareBy(() -> has(CreditFlaw.A_CUT_OFF_VERIFIER_SPENDS_ALL) && loaded
                ? 1
                : loaded ? exchange.ways() : has(CreditFlaw.A_VERIFIER_ANSWERS_BEFORE_IT_HAS_READ) ? 1 : 0);
        balances.grant(world.account);
        // It may stop reading the totals anywhere, also within a report's.
        for (Map.Entry<byte[], byte[]> total :
                world.log.changelog.subList(0, time.random.nextInt(world.log.changelog.size() + 1))) {
            if (!has(CreditFlaw.A_VERIFIER_STARTS_WITHOUT_THE_TOTALS) || !SpendingTotals.isOfAccount(total.getKey())) {
                exchange.load(total.getKey(), total.getValue());
            }
        }
        time.after(time.delay(), this::tick);
        time.after(time.delay(), this::fetch);
    }

    /** What it has not reported of an earlier epoch no longer counts. */
    void grant(CreditAccount account) {
        balances.grant(account);
        if (account.epoch() == account.version()) {
            admittedUpTo.clear();
            admittedUpTo.put(-1L, 0L);
        }
    }

    void pause(long millis) {
        pausedUntil = Math.max(pausedUntil, time.now() + millis);
    }

    void cut(long millis) {
        cutUntil = Math.max(cutUntil, time.now() + millis);
    }

    void stop() {
        stopping = true;
    }

    void kill() {
        boolean wasWell = time.now() - TWO_SECONDS >= Math.max(pausedUntil, cutUntil);
        long owed =
                admittedUpTo.floorEntry(Math.max(-1, time.now() - TWO_SECONDS)).getValue();
        if (!ended && wasWell && world.log.new Tally(id).whole().own(world.account.epoch()) < owed) {
            throw violation("was killed with more than its last 2 s uncharged");
        }
        ended = true;
    }

    /** Whether it admitted the check. */
    boolean check(long cost) {
        if (ended || stopping || time.now() < pausedUntil) {
            return false;
        }
        byte[] account = world.account.id().toBytes();
        Payer payer = balances.payer().owner(new byte[0], account, 0, account.length);
        try {
            payer.look();
        } catch (RefusedException stillLoading) {
            return false;
        }
        if (!payer.covers(cost)) {
            return false;
        }
        payer.spend(cost);
        admittedUpTo.put(time.now(), admittedUpTo.lastEntry().getValue() + cost);
        requireWithinBounds(world.account.epoch(), admittedByEpoch.merge(world.account.epoch(), cost, Long::sum));
        return true;
    }

    /** Once all is quiet. */
    void requireSettled(long charged) {
        if (!ended) {
            requireAllStored();
            if (balances.spent(world.account.id()).in(world.account.epoch()) != charged) {
                throw violation("has another balance than grants less charges");
            }
        }
    }

    /** What it has spent must be covered beside all that was stored 2 s ago, or else lie within its share. */
    private void requireWithinBounds(long epoch, long own) {
        long granted = world.account.granted();
        read.upTo(exchange.next(), Long.MAX_VALUE);
        if (own + read.others(epoch) > granted) {
            throw violation("admitted a check that the balance did not cover");
        }
        boolean covered =
                own + due.upTo(Long.MAX_VALUE, time.now() - TWO_SECONDS).others(epoch) <= granted;
        long share = (granted - read.own(epoch) - read.others(epoch)) / (1 + peers.size());
        if (!covered && (!loaded || own - read.own(epoch) > share)) {
            throw violation("spent more than its share while it did not hear the fleet");
        }
    }

    private void requireAllStored() {
        if (world.log.new Tally(id).whole().own(world.account.epoch())
                != admittedUpTo.lastEntry().getValue()) {
            throw violation("left checks uncharged");
        }
    }

    private void tick() {
        if (ended) {
            return;
        }
        if (time.now() >= pausedUntil && stopping) {
            ended = has(CreditFlaw.A_VERIFIER_STOPS_WITHOUT_A_LAST_REPORT) || exchange.finish();
            if (ended) {
                requireAllStored();
            }
        } else if (time.now() >= pausedUntil) {
            exchange.tick();
            loaded |= exchange.isInTouch();
        }
        time.after(
                has(CreditFlaw.REPORTS_ARE_SENT_EVERY_THREE_SECONDS) && loaded
                        ? 3_000
                        : SpendingExchange.TICK.toMillis(),
                this::tick);
    }

    /** A fetch brings what the log held when it left, some time later. */
    private void fetch() {
        int end = world.log.entries.size();
        time.after(time.delay(), () -> {
            while (!ended && time.now() >= Math.max(pausedUntil, cutUntil) && exchange.next() < end) {
                SpendingLog.Entry entry = world.log.entries.get((int) exchange.next());
                hear(entry.report());
                exchange.read(entry.report(), exchange.next(), entry.millis());
            }
            if (!ended) {
                fetch();
            }
        });
    }

    /** The first report of a run may be a repeat, and shows nothing. */
    private void hear(SpendingReport report) {
        long highest = firstHeard.computeIfAbsent(
                report.run(),
                run -> world.log.entries.subList(0, (int) exchange.next() + 1).stream()
                        .map(SpendingLog.Entry::report)
                        .filter(each -> each.run().equals(run))
                        .mapToLong(SpendingReport::number)
                        .max()
                        .orElseThrow());
        if (report.isLast()) {
            peers.remove(report.run());
            firstHeard.put(report.run(), Long.MAX_VALUE);
        } else if (report.number() > highest && !report.run().equals(id)) {
            peers.add(report.run());
        }
    }

    /** A report whose sending fails may be lost, or stored, even much later. */
    @SuppressWarnings("ReferenceEquality") // A repeat is the same object.
    private CompletableFuture<?> append(SpendingReport report) {
        SpendingReport sent = has(CreditFlaw.A_REPEATED_REPORT_GETS_A_NEW_NUMBER)
                ? new SpendingReport(id, ++tries, report.isLast(), report.charges())
                : report;
        boolean isCut = time.now() < cutUntil;
        boolean fails = isCut || (report != lastTried && time.oneIn(10));
        lastTried = report;
        long there = 1L + time.random.nextInt(100);
        if (!fails || (!isCut && time.oneIn(2))) {
            time.after(fails ? time.delay() : there, () -> world.log.append(report, sent, time.now()));
        }
        CompletableFuture<Void> answer = new CompletableFuture<>();
        time.after(there + time.random.nextInt(100), () -> {
            if (fails && !has(CreditFlaw.A_FAILED_REPORT_IS_TAKEN_FOR_STORED)) {
                answer.completeExceptionally(new IOException("timed out"));
            } else {
                answer.complete(null);
            }
        });
        return answer;
    }

    private boolean has(CreditFlaw flaw) {
        return world.flaw == flaw;
    }

    private AssertionError violation(String what) {
        return world.violation(id + " " + what);
    }
}

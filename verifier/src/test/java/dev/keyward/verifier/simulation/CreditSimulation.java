package dev.keyward.verifier.simulation;

import dev.keyward.schemas.credits.CreditAccount;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Three verifiers spend one balance, which runs out and is topped up, while they are killed, stopped, paused and cut off. */
final class CreditSimulation {
    private static final long BUSY_MILLIS = 20_000;
    private static final long QUIET_MILLIS = 15_000;

    /** How much happened. */
    record Outcome(long admitted, long refused, int runs) {}

    final Timeline time;
    final CreditFlaw flaw;
    final SpendingLog log = new SpendingLog();
    CreditAccount account = CreditAccount.untouched("s", "ada", null).added(300, 1);

    private final long seed;
    private final List<SpendingRun> runs = new ArrayList<>();
    private final SpendingRun[] machines = new SpendingRun[3];
    private long admitted;
    private long refused;

    private CreditSimulation(long seed, CreditFlaw flaw) {
        this.seed = seed;
        this.time = new Timeline(seed);
        this.flaw = flaw;
    }

    /** Throws an {@link AssertionError} if the guarantee is broken. */
    static Outcome run(long seed, CreditFlaw flaw) {
        return new CreditSimulation(seed, flaw).run();
    }

    AssertionError violation(String what) {
        return new AssertionError("Seed " + seed + ", at " + time.now() + " ms: " + what);
    }

    private Outcome run() {
        Arrays.setAll(machines, machine -> start());
        whileBusy(30, this::check);
        whileBusy(6_000, this::grant);
        whileBusy(3_000, this::disturb);
        whileBusy(4_000, this::addUp);
        time.runUntil(BUSY_MILLIS + QUIET_MILLIS, () -> {});
        addUp();
        long charged = log.new Tally("").whole().others(account.epoch());
        if (log.total(account.id()).in(account.epoch()) != charged) {
            throw violation("the stored total is not the sum of the charges, each once");
        }
        runs.forEach(run -> run.requireSettled(charged));
        return new Outcome(admitted, refused, runs.size());
    }

    private void whileBusy(int atMostEveryMillis, Runnable action) {
        for (long at = 0; at < BUSY_MILLIS; at += 1 + time.random.nextInt(atMostEveryMillis)) {
            time.at(at, action);
        }
    }

    private SpendingRun start() {
        SpendingRun run = new SpendingRun(this, "run-" + runs.size());
        runs.add(run);
        return run;
    }

    private void check() {
        if (machines[time.random.nextInt(machines.length)].check(1L + time.random.nextInt(5))) {
            admitted++;
        } else {
            refused++;
        }
    }

    /** As a confirmed write, which every verifier has. */
    private void grant() {
        long amount = time.random.nextInt(700);
        account = time.oneIn(5)
                ? account.setTo(amount, account.version() + 1)
                : account.added(amount - 50, account.version() + 1);
        runs.forEach(run -> run.grant(account));
    }

    private void addUp() {
        log.addUp(time.now(), flaw == CreditFlaw.THE_REGISTRY_WRITES_ITS_PROGRESS_FIRST);
    }

    private void disturb() {
        int machine = time.random.nextInt(machines.length);
        SpendingRun run = machines[machine];
        switch (time.random.nextInt(4)) {
            case 0 -> run.pause(time.random.nextInt(6_000));
            case 1 -> run.cut(time.random.nextInt(8_000));
            case 2 -> {
                run.kill();
                machines[machine] = start();
            }
            default -> {
                run.stop();
                machines[machine] = start();
            }
        }
    }
}

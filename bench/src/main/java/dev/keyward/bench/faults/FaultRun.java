package dev.keyward.bench.faults;

import dev.keyward.bench.cluster.Workspace;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/**
 * Runs clients and faults side by side until both have done their number. Each waits for the other when it is ahead, so
 * the writes are spread over all the faults, and a fleet that does not recover fails the run.
 */
final class FaultRun {
    private static final int FAULTS_AT_ONCE = 4;

    /**
     * The size of a run. The seed fixes the faults and the clients' dice, but not how the processes interleave.
     *
     * @param timeLimit after this no more faults are dealt, and what has been done so far is checked
     */
    record Settings(long seed, int faults, int writes, int clients, Duration maxStaleness, Duration timeLimit) {}

    private final Settings settings;
    private final CheckedLoad load;
    private final List<Fault> done = new CopyOnWriteArrayList<>();

    private FaultRun(Workspace lab, Settings settings, PrintWriter out) {
        this.settings = settings;
        this.load = new CheckedLoad(lab, lab.jar(), settings.maxStaleness(), out);
    }

    static FaultReport run(Settings settings, PrintWriter out) throws IOException, InterruptedException {
        try (Workspace lab = Workspace.open("faults", Workspace.FRUGAL_JVM)) {
            out.println("Seed " + settings.seed() + ". Logs and the history go to " + lab.directory());
            if (settings.faults() >= 30) {
                lab.shareClasses();
            }
            FaultRun run = new FaultRun(lab, settings, out);
            run.load.startClients(settings.seed(), settings.clients(), run::areClientsAhead);
            run.dealFaults();
            Findings findings = run.load.finish();
            return new FaultReport(settings, findings, List.copyOf(run.done));
        }
    }

    private boolean areClientsAhead() {
        return load.acknowledged() > writesDueBy(done.size() + 2 * FAULTS_AT_ONCE + slack());
    }

    private void dealFaults() {
        FaultInjector injector = new FaultInjector(load.deployment(), load.recording());
        List<Fault> waiting = new ArrayList<>(Fault.plan(settings.seed(), settings.faults(), settings.maxStaleness()));
        Set<String> busy = ConcurrentHashMap.newKeySet();
        while (!waiting.isEmpty()) {
            long writesDue = writesDueBy(settings.faults() - waiting.size() + 1 - slack());
            Predicate<Fault> isFree = fault -> !busy.contains(fault.target());
            load.await(
                    "room for a fault, and " + writesDue + " writes",
                    () -> isOutOfTime()
                            || (busy.size() < FAULTS_AT_ONCE
                                    && load.acknowledged() >= writesDue
                                    && waiting.stream().anyMatch(isFree)));
            if (isOutOfTime()) {
                break;
            }
            Fault fault = waiting.stream().filter(isFree).findFirst().orElseThrow();
            waiting.remove(fault);
            busy.add(fault.target());
            load.say("fault " + (settings.faults() - waiting.size()) + ": " + fault);
            load.start(() -> {
                injector.inject(fault);
                done.add(fault);
                busy.remove(fault.target());
            });
        }
        load.await(
                "the last faults to end",
                () -> busy.isEmpty() && (isOutOfTime() || load.acknowledged() >= settings.writes()));
    }

    private boolean isOutOfTime() {
        return load.elapsed().compareTo(settings.timeLimit()) > 0;
    }

    /** By how many faults the two sides may drift apart. Writes come in bursts, between the faults that stop them. */
    private int slack() {
        return settings.faults() / 25;
    }

    private long writesDueBy(int faults) {
        return (long) settings.writes() * faults / (settings.faults() + 1);
    }
}

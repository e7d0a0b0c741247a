package dev.keyward.bench.faults;

import dev.keyward.bench.history.Write.Outcome;
import java.io.PrintWriter;
import java.util.List;

/** What a fault run did, and what came of it. */
record FaultReport(FaultRun.Settings settings, Findings findings, List<Fault> faults) {
    /** Whether the run reached its size within its time limit. */
    boolean isComplete() {
        return faults.size() == settings.faults()
                && findings.history().writes().stream()
                                .filter(write -> write.outcome() == Outcome.ACKNOWLEDGED)
                                .count()
                        >= settings.writes();
    }

    boolean passed() {
        return findings.violations().isEmpty() && isComplete();
    }

    void print(PrintWriter out) {
        out.println();
        Findings.count(out, "Faults", faults, Fault::kind);
        Findings.count(out, "  by role", faults, Fault::role);
        findings.print(out);
        out.println(
                passed()
                        ? "PASSED"
                        : findings.violations().isEmpty() ? "INCOMPLETE: the time limit came first" : "FAILED");
    }
}

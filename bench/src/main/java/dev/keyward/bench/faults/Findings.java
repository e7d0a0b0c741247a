package dev.keyward.bench.faults;

import dev.keyward.bench.history.History;
import dev.keyward.bench.history.Observation;
import dev.keyward.bench.history.Violation;
import dev.keyward.bench.history.Write;
import dev.keyward.bench.history.Write.Outcome;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What the clients of a run saw, and what the checker found in it. */
public record Findings(History history, List<Violation> violations, Duration took) {
    private static final int EXAMPLES = 5;

    public void print(PrintWriter out) {
        List<Write> acknowledged = history.writes().stream()
                .filter(write -> write.outcome() == Outcome.ACKNOWLEDGED)
                .toList();
        List<Observation> checks =
                history.looks().stream().filter(Observation::isCheck).toList();
        List<Observation> reads =
                history.looks().stream().filter(look -> !look.isCheck()).toList();
        out.printf(Locale.ROOT, "Took %d min %d s%n", took.toMinutes(), took.toSecondsPart());
        count(out, "Writes", history.writes(), Write::outcome);
        count(out, "Acknowledged", acknowledged, Write::kind);
        count(out, "  by answer", acknowledged, write -> write.confirmed() ? "confirmed" : "unconfirmed");
        count(out, "  by attempts", acknowledged, write -> write.attempts() == 1 ? "one" : "several");
        count(out, "Checks", checks, Findings::label);
        count(
                out,
                "  past the bound",
                checks.stream().filter(this::isPastTheBound).toList(),
                Findings::label);
        count(out, "Reads", reads, Findings::label);
        out.printf(Locale.ROOT, "%-17s %7d%n%n", "Events", history.events().size());
        for (Violation.Promise promise : Violation.Promise.values()) {
            List<Violation> found = violations.stream()
                    .filter(violation -> violation.promise() == promise)
                    .toList();
            out.printf(Locale.ROOT, "%7d %s%n", found.size(), promise.breaches());
            found.stream().limit(EXAMPLES).forEach(violation -> out.println("          " + violation.what()));
        }
    }

    /** Sent to a verifier that had been cut off for longer than it may answer. Without these the bound is untested. */
    private boolean isPastTheBound(Observation look) {
        return history.outages().stream()
                .anyMatch(outage -> outage.node().equals(look.node())
                        && look.startedAt() > outage.from() + history.maxStalenessMillis()
                        && look.startedAt() < outage.until());
    }

    private static String label(Observation look) {
        return look.status() == 0 ? "no answer" : look.code();
    }

    static <T> void count(PrintWriter out, String title, List<T> items, Function<T, Object> by) {
        Map<String, Long> counts = items.stream()
                .collect(Collectors.groupingBy(item -> by.apply(item).toString(), TreeMap::new, Collectors.counting()));
        out.printf(Locale.ROOT, "%-17s %7d  %s%n", title, items.size(), counts);
    }
}

package dev.keyward.bench.load;

import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.measure.Machine;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Timings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Loads several servers in turn, round after round, so that whatever disturbs the machine meets them all. The servers
 * share one core, and wrk has another.
 *
 * <p>Work that a server puts off, such as reporting usage, is still its work. So what its processes use between their
 * turns is spread over their requests of that round.
 */
public final class InterleavedRounds {
    private static final int EXTRA_TURN_SECONDS = 2;
    private static final int MOST_EXTRA_TURNS = 15;
    private static final double QUIET_SHARE = 0.03;

    /** One line of the table. */
    public record Row(MeasuredServer server, RequestTemplate question, Workload workload) {
        public String name() {
            return server.name() + ", " + workload.name();
        }
    }

    /** How long to measure. Each server is first warmed up with each of its questions, on all cores. */
    public record Length(int warmUpSeconds, int rounds, int turnSeconds) {}

    private record Use(Row row, Wrk.Outcome outcome, Map<ChildProcess, Double> cpuSeconds) {
        double of(ChildProcess process) {
            return Objects.requireNonNull(cpuSeconds.get(process));
        }
    }

    private record Turn(double perCpuSecond, double perSecond) {}

    private final Map<Row, List<Turn>> turns = new LinkedHashMap<>();

    private InterleavedRounds() {}

    public static InterleavedRounds run(Wrk wrk, Length length, List<Row> rows) {
        Set<Object> warm = new HashSet<>();
        for (Row row : rows) {
            if (length.warmUpSeconds() > 0 && warm.add(List.of(row.server(), row.question()))) {
                warmUp(wrk, row, length.warmUpSeconds());
            }
        }
        if (length.warmUpSeconds() > 0) {
            alternate(wrk, rows);
        }
        processesOf(rows).forEach(process -> Machine.pin(process.handle(), Machine.SERVER_CORE));
        InterleavedRounds series = new InterleavedRounds();
        for (int round = 0; round < length.rounds(); round++) {
            series.round(wrk, rows, length.turnSeconds());
        }
        return series;
    }

    /** Gives the servers all cores again. */
    public void unpin() {
        processesOf(turns.keySet()).forEach(process -> Machine.unpin(process.handle()));
    }

    /** The median of the rounds. */
    public double perCpuSecond(Row row) {
        return Timings.median(turnsOf(row), Turn::perCpuSecond);
    }

    public double perSecond(Row row) {
        return Timings.median(turnsOf(row), Turn::perSecond);
    }

    public double ratio(Row row, Row base) {
        return perCpuSecond(row) / perCpuSecond(base);
    }

    public void print(Scorecard card, String title) {
        card.table(title, "Server and workload", "Requests per CPU-second", "Each round", "Requests a second");
        turns.forEach((row, taken) -> card.row(
                row.name(),
                Scorecard.number(perCpuSecond(row)),
                taken.stream()
                        .map(turn -> Scorecard.number(turn.perCpuSecond()))
                        .collect(Collectors.joining("; ")),
                Scorecard.number(perSecond(row))));
    }

    /** Goes on while the JIT compiler is busy, whose work would be charged to the first rounds' requests. */
    private static void warmUp(Wrk wrk, Row row, int seconds) {
        var unused = wrk.run(row.server().port(), row.question(), row.workload(), seconds);
        for (int turn = 0; turn < MOST_EXTRA_TURNS; turn++) {
            double before = Machine.compilingSeconds(row.server().processes());
            unused = wrk.run(row.server().port(), row.question(), row.workload(), EXTRA_TURN_SECONDS);
            if (Machine.compilingSeconds(row.server().processes()) - before < QUIET_SHARE * EXTRA_TURN_SECONDS) {
                return;
            }
        }
    }

    /** A process that serves several rows compiles their shared code again when the questions change. */
    private static void alternate(Wrk wrk, List<Row> rows) {
        List<Row> sharing = rows.stream()
                .filter(row -> rows.stream()
                                .filter(other -> !Collections.disjoint(
                                        row.server().processes(), other.server().processes()))
                                .count()
                        > 1)
                .toList();
        for (int pass = 0; pass < MOST_EXTRA_TURNS && !sharing.isEmpty(); pass++) {
            double before = Machine.compilingSeconds(processesOf(sharing));
            sharing.forEach(row -> wrk.run(row.server().port(), row.question(), row.workload(), 1));
            if (Machine.compilingSeconds(processesOf(sharing)) - before < QUIET_SHARE * sharing.size()) {
                return;
            }
        }
    }

    private void round(Wrk wrk, List<Row> rows, int seconds) {
        Map<ChildProcess, Double> atStart = cpuSeconds(processesOf(rows));
        List<Use> uses = new ArrayList<>();
        for (Row row : rows) {
            Map<ChildProcess, Double> before = cpuSeconds(row.server().processes());
            Wrk.Outcome outcome = wrk.run(row.server().port(), row.question(), row.workload(), seconds);
            uses.add(new Use(row, outcome, since(before)));
        }
        Map<ChildProcess, Double> inAll = since(atStart);
        for (Use use : uses) {
            double cpuSeconds = 0;
            for (ChildProcess process : use.row().server().processes()) {
                // A process may be part of several servers, and its turns in the others are not time between turns.
                List<Use> its = uses.stream()
                        .filter(other -> other.cpuSeconds().containsKey(process))
                        .toList();
                double between = Objects.requireNonNull(inAll.get(process))
                        - its.stream().mapToDouble(other -> other.of(process)).sum();
                long requests = its.stream()
                        .mapToLong(other -> other.outcome().requests())
                        .sum();
                cpuSeconds += use.of(process) + between * use.outcome().requests() / requests;
            }
            turns.computeIfAbsent(use.row(), absent -> new ArrayList<>())
                    .add(new Turn(
                            use.outcome().requests() / cpuSeconds, use.outcome().perSecond()));
        }
    }

    private static Map<ChildProcess, Double> cpuSeconds(List<ChildProcess> processes) {
        return processes.stream()
                .collect(Collectors.toMap(process -> process, process -> Machine.cpuSeconds(List.of(process))));
    }

    private static Map<ChildProcess, Double> since(Map<ChildProcess, Double> before) {
        Map<ChildProcess, Double> used = new HashMap<>(before);
        used.replaceAll((process, then) -> Machine.cpuSeconds(List.of(process)) - then);
        return used;
    }

    private List<Turn> turnsOf(Row row) {
        return Objects.requireNonNull(turns.get(row));
    }

    private static List<ChildProcess> processesOf(Collection<Row> rows) {
        return rows.stream()
                .flatMap(row -> row.server().processes().stream())
                .distinct()
                .toList();
    }
}

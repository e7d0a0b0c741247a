package dev.keyward.bench.load;

import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.measure.Machine;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Timings;
import java.util.ArrayList;
import java.util.Collection;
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

    private record Use(Row row, Wrk.Outcome outcome, double cpuSeconds) {}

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

    private void round(Wrk wrk, List<Row> rows, int seconds) {
        List<Double> atStart = rows.stream().map(InterleavedRounds::cpuSeconds).toList();
        List<Use> uses = new ArrayList<>();
        for (Row row : rows) {
            double before = cpuSeconds(row);
            Wrk.Outcome outcome = wrk.run(row.server().port(), row.question(), row.workload(), seconds);
            uses.add(new Use(row, outcome, cpuSeconds(row) - before));
        }
        for (int i = 0; i < uses.size(); i++) {
            Use use = uses.get(i);
            List<Use> ofServer = uses.stream()
                    .filter(other -> other.row()
                            .server()
                            .processes()
                            .equals(use.row().server().processes()))
                    .toList();
            double between = cpuSeconds(use.row())
                    - atStart.get(i)
                    - ofServer.stream().mapToDouble(Use::cpuSeconds).sum();
            double share = (double) use.outcome().requests()
                    / ofServer.stream()
                            .mapToLong(other -> other.outcome().requests())
                            .sum();
            turns.computeIfAbsent(use.row(), absent -> new ArrayList<>())
                    .add(new Turn(
                            use.outcome().requests() / (use.cpuSeconds() + between * share),
                            use.outcome().perSecond()));
        }
    }

    private static double cpuSeconds(Row row) {
        return Machine.cpuSeconds(row.server().processes());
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

package dev.keyward.verifier.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code -Dseeds=N} runs more seeds, and {@code -Dseed=N} that one alone. */
class SimulationTest {
    private static final long SEEDS = Long.getLong("seeds", 1_500);

    @Test
    void noSeedBreaksAPromise() {
        Long only = Long.getLong("seed");
        LongStream seeds = only == null ? LongStream.rangeClosed(1, SEEDS) : LongStream.of(only);

        Map<Boolean, Long> writesByConfirmed = seeds.parallel()
                .mapToObj(seed -> Simulation.run(seed, Flaw.NONE))
                .flatMap(List::stream)
                .collect(
                        Collectors.partitioningBy(answer -> answer.propagation().confirmed(), Collectors.counting()));

        System.out.println("Simulated writes, by whether they were confirmed: " + writesByConfirmed);
        if (only == null) {
            // A world in which nothing is confirmed, or everything, would keep its promises too easily.
            assertThat(writesByConfirmed.values())
                    .allSatisfy(count -> assertThat(count).isGreaterThan(5 * SEEDS));
        }
    }

    @Test
    void aFleetOfTwoReleasesKeepsItsPromisesWhileNoBrokerIsDeposed() {
        long confirmed = LongStream.rangeClosed(1, SEEDS / 3)
                .parallel()
                .mapToObj(Simulation::runMixed)
                .flatMap(List::stream)
                .filter(answer -> answer.propagation().confirmed())
                .count();

        assertThat(confirmed).isGreaterThan(SEEDS);
    }

    @Test
    void aSeedGivesTheSameRunEachTime() {
        assertThat(Simulation.run(7, Flaw.NONE))
                .isEqualTo(Simulation.run(7, Flaw.NONE))
                .isNotEqualTo(Simulation.run(8, Flaw.NONE));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void aFlawIsCaughtAndItsSeedRepeatsIt(Flaw flaw) {
        long seed = LongStream.rangeClosed(1, 3_000)
                .parallel()
                .filter(candidate -> answersWrongly(candidate, flaw))
                .findFirst()
                .orElseThrow(() -> new AssertionError(flaw + " went unnoticed"));

        System.out.println(flaw + " is first caught by seed " + seed);
        assertThatThrownBy(() -> Simulation.run(seed, flaw))
                .hasMessage(catchThrowable(() -> Simulation.run(seed, flaw)).getMessage());
    }

    private static boolean answersWrongly(long seed, Flaw flaw) {
        try {
            Simulation.run(seed, flaw);
            return false;
        } catch (Simulation.Violation e) {
            return e.getMessage().contains("answers from");
        }
    }
}

package dev.keyward.verifier.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code -Dseeds=N} runs more seeds, and {@code -Dseed=N} that one alone. */
class CreditSimulationTest {
    private static final long SEEDS = Long.getLong("seeds", 100);

    @Test
    void noSeedBreaksTheGuarantee() {
        Long only = Long.getLong("seed");
        List<CreditSimulation.Outcome> outcomes = (only == null
                        ? LongStream.rangeClosed(1, SEEDS)
                        : LongStream.of(only))
                .mapToObj(seed -> CreditSimulation.run(seed, CreditFlaw.NONE))
                .toList();

        if (only == null) {
            // A balance that never ran out, or was never spent, would keep the guarantee too easily.
            assertThat(outcomes.stream()
                            .mapToLong(CreditSimulation.Outcome::admitted)
                            .sum())
                    .isGreaterThan(300 * SEEDS);
            assertThat(outcomes.stream()
                            .mapToLong(CreditSimulation.Outcome::refused)
                            .sum())
                    .isGreaterThan(300 * SEEDS);
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void aFlawIsCaughtAndItsSeedRepeatsIt(CreditFlaw flaw) {
        long seed = LongStream.rangeClosed(1, 300)
                .filter(candidate -> catchThrowable(() -> CreditSimulation.run(candidate, flaw)) != null)
                .findFirst()
                .orElseThrow(() -> new AssertionError(flaw + " went unnoticed"));

        String message = catchThrowable(() -> CreditSimulation.run(seed, flaw)).getMessage();
        System.out.println(flaw + ": " + message);
        assertThatThrownBy(() -> CreditSimulation.run(seed, flaw))
                .hasMessage(message)
                .hasMessageStartingWith("Seed " + seed);
    }
}

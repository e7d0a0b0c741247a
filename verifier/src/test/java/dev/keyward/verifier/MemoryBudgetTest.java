package dev.keyward.verifier;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
    private static final long MIB = 1 << 20;

    @Test
    void theCachesTakeWhatTheyWereGivenAndTheCountsComeOnTop() {
        assertThat(MemoryBudget.of(4 * MIB, Long.MAX_VALUE, Long.MAX_VALUE))
                .isEqualTo(new MemoryBudget(MIB / 2, 7 * MIB / 2, 80 * MIB));
        assertThat(MemoryBudget.of(4096 * MIB, Long.MAX_VALUE, Long.MAX_VALUE))
                .isEqualTo(new MemoryBudget(32 * MIB, 4064 * MIB, 1024 * MIB));
    }

    @Test
    void halfOfWhatTheJvmAllowsIsLeftToOthers() {
        assertThat(MemoryBudget.of(256 * MIB, 384 * MIB, Long.MAX_VALUE))
                .isEqualTo(new MemoryBudget(32 * MIB, 112 * MIB, 40 * MIB));
    }

    @Test
    void aSmallContainerGivesOnlyWhatTheHeapAndTheReserveLeave() {
        long spare = MemoryBudget.spareBytes(704 * MIB, 256 * MIB);

        assertThat(MemoryBudget.of(256 * MIB, Long.MAX_VALUE, spare))
                .isEqualTo(new MemoryBudget(32 * MIB, 112 * MIB, 40 * MIB));
    }

    @Test
    void aHeapBoundBeyondTheContainerLeavesAnEighth() {
        assertThat(MemoryBudget.spareBytes(512 * MIB, 1024 * MIB)).isEqualTo(64 * MIB);
    }
}

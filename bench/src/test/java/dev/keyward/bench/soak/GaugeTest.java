package dev.keyward.bench.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GaugeTest {
    @Test
    void aSteadyRiseIsNotLevel() {
        assertThat(Gauge.HEAP.levelsOff(samples(n -> 100.0 + n))).isFalse();
    }

    @Test
    void warmingUpAndOneSpikeAreLevel() {
        assertThat(Gauge.HEAP.levelsOff(samples(n -> n == 38 ? 900.0 : Math.min(10.0 * n, 150))))
                .isTrue();
    }

    @Test
    void theHeapIsTheSumOfItsPools() {
        assertThat(Gauge.HEAP.readFrom("""
                # HELP jvm_memory_pool_collection_used_bytes Used after the last collection.
                jvm_memory_pool_collection_used_bytes{pool="Eden Space"} 1048576.0
                jvm_memory_pool_collection_used_bytes{pool="Tenured Gen"} 2.097152E6
                """)).isEqualTo(3);
    }

    @Test
    void tablesMayComeAndGoButHideNoLeakOfOtherFiles() {
        IntFunction<Integer> tables = n -> 8 * (n / 10);

        assertThat(Gauge.FILES.levelsOff(samples(n -> files(100 + tables.apply(n), tables.apply(n)))))
                .isTrue();
        assertThat(Gauge.FILES.levelsOff(samples(n -> files(100 + n + tables.apply(n), tables.apply(n)))))
                .isFalse();
        assertThat(TableFiles.stayBounded(samples(n -> (double) tables.apply(n))))
                .isTrue();
        assertThat(TableFiles.stayBounded(samples(n -> 4.0 * n))).isFalse();
    }

    private static double files(int open, int tables) {
        return Gauge.FILES.read("process_open_fds " + open, tables);
    }

    private static List<Double> samples(IntFunction<Double> value) {
        return IntStream.range(0, 40).mapToObj(value).toList();
    }
}

package dev.keyward.bench.load;

import dev.keyward.bench.measure.Scorecard;
import java.nio.file.Path;
import java.util.function.ToIntFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Which keys are asked about, and how often.
 *
 * @param credentials a file with a line for each key, all of one length, which is sent in place of the key's number
 */
public record Workload(
        String name,
        ToIntFunction<RandomGenerator> draw,
        @Nullable Path credentials) {
    public Workload(String name, ToIntFunction<RandomGenerator> draw) {
        this(name, draw, null);
    }

    /** The key of rank k in proportion to 1/k, by rounding the continuous distribution. */
    public static Workload zipf(int keys) {
        return new Workload("Zipf over " + Scorecard.count(keys), random ->
                (int) (Math.pow(2.0 * keys + 1, random.nextDouble()) / 2 - 0.5));
    }

    public static Workload uniform(int keys) {
        return new Workload("uniform over " + Scorecard.count(keys), random -> random.nextInt(keys));
    }

    public static Workload unknown() {
        return new Workload("unknown keys", random -> random.nextInt(1_000_000_000, 2_000_000_000));
    }
}

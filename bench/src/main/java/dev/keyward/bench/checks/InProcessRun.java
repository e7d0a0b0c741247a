package dev.keyward.bench.checks;

import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.measure.BenchmarkCommand;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.kafka.cluster.KafkaSettings;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs {@link CheckMicrobenchmark} under JMH, with one thread and with two. */
record InProcessRun(Workspace lab, KafkaSettings kafka, int keys, int iterations, Duration each) {
    /** With {@code control}, it also measures how far the machine itself lets two threads go. */
    void run(Scorecard card, boolean control) throws RunnerException {
        RunResult alone = measure("check", 1);
        card.section("In process, among " + Scorecard.count(keys) + " keys");
        card.figure("A check of a random key", 1e9 / perSecond(alone), "ns");
        card.figure(
                "It allocates",
                Objects.requireNonNull(alone.getSecondaryResults().get("gc.alloc.rate.norm"))
                        .getScore(),
                "bytes",
                Target.under(64));
        double gain = perSecond(measure("check", 2)) / perSecond(alone);
        card.figure("Two threads, to one", gain, "times");
        if (control) {
            card.figure(
                    "The same, to what SHA-256 alone gains",
                    gain / (perSecond(measure("digestAlone", 2)) / perSecond(measure("digestAlone", 1))),
                    "times",
                    Target.atLeast(0.9));
        }
    }

    private RunResult measure(String benchmark, int threads) throws RunnerException {
        TimeValue time = TimeValue.milliseconds(each.toMillis());
        return new Runner(new OptionsBuilder()
                        .include(CheckMicrobenchmark.class.getName() + "." + benchmark)
                        .param("keys", Integer.toString(keys))
                        .param("kafka", kafka.bootstrapServers())
                        .param("topicPrefix", kafka.topicPrefix())
                        .param("directory", lab.scratch("jmh").toString())
                        .threads(threads)
                        .forks(1)
                        .jvmArgs(Stream.concat(
                                        BenchmarkCommand.SERVER_JVM.stream(),
                                        Stream.of("-Dlogback.configurationFile=dev/keyward/bench/logback.xml"))
                                .toArray(String[]::new))
                        // Two threads leave the JIT compiler no core of its own, so it takes long to finish.
                        .warmupIterations(3 * iterations)
                        .warmupTime(time)
                        .measurementIterations(iterations)
                        .measurementTime(time)
                        .addProfiler(GCProfiler.class)
                        .shouldFailOnError(true)
                        .output(lab.directory()
                                .resolve("jmh-" + benchmark + "-" + threads + ".log")
                                .toString())
                        .build())
                .runSingle();
    }

    private static double perSecond(RunResult result) {
        return result.getPrimaryResult().getScore();
    }
}

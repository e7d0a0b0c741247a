package dev.keyward.bench.checks;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.VerifierSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** The whole of a gateway's check but for HTTP, on a real verifier: digest, route, scopes, limit and usage. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class CheckMicrobenchmark {
    /** Far more than a processor caches, with their entries. Making each secret anew would cost as much as its check. */
    private static final int MAX_SECRETS_PER_THREAD = 1 << 19;

    @Param("0")
    public int keys;

    /** A verifier that has every key in its cache. */
    @State(Scope.Benchmark)
    public static class Running {
        @Param("")
        public String kafka;

        @Param("")
        public String topicPrefix;

        @Param("")
        public String directory;

        private Cluster cluster;
        private Verifier verifier;

        @Setup
        public void start(CheckMicrobenchmark benchmark) {
            cluster = Cluster.connect(new KafkaSettings(kafka, Map.of(), topicPrefix, null, null), Verifier.TOPICS);
            verifier = Verifier.start(
                    cluster,
                    new VerifierSettings(
                            "jmh", "local", Path.of(directory), null, (long) ReplicaSetup.CACHE_MIB << 20));
            Await.until("the verifier to be ready", Duration.ofMinutes(5), verifier::isReady);
            IntStream.range(0, benchmark.keys)
                    .forEach(key -> verifier.check(CheckRequest.ofKey(NumberedKeys.SPACE, NumberedKeys.secret(key))
                            .asTrial()));
        }

        @TearDown
        public void stop() {
            verifier.close();
            cluster.close();
        }
    }

    /** The keys that one thread goes through, drawn at random. */
    @State(Scope.Thread)
    public static class Caller {
        private String[] secrets = {};
        private int next;

        String nextSecret() {
            return secrets[next++ & (secrets.length - 1)];
        }

        @Setup
        public void choose(CheckMicrobenchmark benchmark, ThreadParams thread) {
            secrets = new SplittableRandom(thread.getThreadIndex())
                    .ints(Math.min(MAX_SECRETS_PER_THREAD, Integer.highestOneBit(benchmark.keys)), 0, benchmark.keys)
                    .mapToObj(NumberedKeys::secret)
                    .toArray(String[]::new);
        }
    }

    /** Shares nothing between threads, and so shows what two of them can do on the machine at best. */
    @Benchmark
    public long digestAlone(Caller caller) {
        return Secret.of(caller.nextSecret()).digest().first();
    }

    @Benchmark
    public CheckResult check(Running running, Caller caller) {
        CheckResult result = running.verifier.check(CheckRequest.ofKey(NumberedKeys.SPACE, caller.nextSecret())
                .through(new CheckRequest.Forwarded("GET", NumberedKeys.FORWARDED_URI, true)));
        if (!result.isValid()) {
            throw new IllegalStateException("A valid key was refused: " + result.code());
        }
        return result;
    }
}

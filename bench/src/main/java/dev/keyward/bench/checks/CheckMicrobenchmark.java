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
import java.util.List;
import java.util.Map;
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
    private static final int KEYS_PER_THREAD = 256;

    @Param("")
    public String kafka;

    @Param("")
    public String topicPrefix;

    @Param("")
    public String directory;

    private Cluster cluster;
    private Verifier verifier;

    /** The keys that one thread goes through. */
    @State(Scope.Thread)
    public static class Caller {
        private List<String> secrets = List.of();
        private int next;

        String nextSecret() {
            return secrets.get(next++ & (KEYS_PER_THREAD - 1));
        }

        @Setup
        public void choose(ThreadParams thread) {
            secrets = IntStream.range(0, KEYS_PER_THREAD)
                    .mapToObj(key -> NumberedKeys.secret(thread.getThreadIndex() * KEYS_PER_THREAD + key))
                    .toList();
        }
    }

    @Setup
    public void start() {
        cluster = Cluster.connect(new KafkaSettings(kafka, Map.of(), topicPrefix, null, null), Verifier.TOPICS);
        verifier = Verifier.start(
                cluster,
                new VerifierSettings("jmh", "local", Path.of(directory), null, VerifierSettings.DEFAULT_CACHE_BYTES));
        Await.until("the verifier to be ready", Duration.ofMinutes(3), verifier::isReady);
    }

    @TearDown
    public void stop() {
        verifier.close();
        cluster.close();
    }

    /** Shares nothing between threads, and so shows what two of them can do on the machine at best. */
    @Benchmark
    public long digestAlone(Caller caller) {
        return Secret.of(caller.nextSecret()).digest().first();
    }

    @Benchmark
    public CheckResult check(Caller caller) {

        CheckResult result = verifier.check(CheckRequest.ofKey(NumberedKeys.SPACE, caller.nextSecret())
                .through(new CheckRequest.Forwarded("GET", NumberedKeys.FORWARDED_URI, true)));
        if (!result.isValid()) {
            throw new IllegalStateException("A valid key was refused: " + result.code());
        }
        return result;
    }
}

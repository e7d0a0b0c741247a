package dev.keyward.bench.load;

import static java.util.Objects.requireNonNull;

import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.measure.Machine;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs wrk on the clients' core, against a loopback port, for a fixed time. A wrong or missing answer is an error. */
public final class Wrk {
    private static final int CHECK_CONNECTIONS = 64;
    private static final int DRAWS_PER_SECOND = 200_000;
    private static final Pattern RESULT = Pattern.compile("result (\\d+) (\\d+) (\\d+) (.*)");

    /** How many answers came, all of them right. */
    public record Outcome(long requests, double seconds) {
        public double perSecond() {
            return requests / seconds;
        }
    }

    private final Workspace lab;
    private final String name;
    private final Path script;
    private final SplittableRandom random = new SplittableRandom(1);

    public Wrk(Workspace lab) throws IOException {
        this(lab, "wrk");
    }

    /** Two that run at once need different names. */
    public Wrk(Workspace lab, String name) throws IOException {
        this.name = name;
        this.lab = lab;
        try (InputStream source = requireNonNull(Wrk.class.getResourceAsStream("ask.lua"))) {
            this.script = Files.write(lab.scratch("ask.lua"), source.readAllBytes());
        }
    }

    public Outcome run(int port, RequestTemplate question, Workload workload, int seconds) {
        return run(port, question, workload, seconds, CHECK_CONNECTIONS);
    }

    public Outcome run(int port, RequestTemplate question, Workload workload, int seconds, int connections) {
        try {
            ChildProcess wrk = lab.program(
                    name,
                    List.of(
                            "taskset",
                            "-c",
                            Machine.CLIENT_CORE,
                            "wrk",
                            "-t1",
                            "-c" + connections,
                            "-d" + seconds,
                            "--timeout=60",
                            "--script=" + script,
                            "http://" + Ports.HOST + ":" + port,
                            "--",
                            draw(workload, seconds).toString(),
                            question.before(),
                            question.after(),
                            Integer.toString(question.status()),
                            question.proof().name(),
                            Integer.toString(NumberedKeys.KEYS_PER_OWNER),
                            Objects.toString(workload.credentials(), "")),
                    Map.of());
            Files.deleteIfExists(wrk.log());
            wrk.start();
            wrk.awaitSuccess(Duration.ofSeconds(seconds + 60));
            Matcher result = RESULT.matcher(Files.readString(wrk.log()));
            if (!result.find()) {
                throw new IllegalStateException("wrk gave no result. See " + wrk.log());
            }
            if (!result.group(3).equals("0")) {
                throw new IllegalStateException(
                        result.group(3) + " of " + result.group(1) + " answers were wrong or lost. " + result.group(4));
            }
            return new Outcome(Long.parseLong(result.group(1)), Long.parseLong(result.group(2)) / 1e6);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** New keys for each run, since a repeated sequence would flatter a cache. */
    private Path draw(Workload workload, int seconds) throws IOException {
        byte[] bytes = new byte[seconds * DRAWS_PER_SECOND * Integer.BYTES];
        for (ByteBuffer draws = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()); draws.hasRemaining(); ) {
            draws.putInt(workload.draw().applyAsInt(random));
        }
        return Files.write(lab.scratch(name + "-draws"), bytes);
    }
}

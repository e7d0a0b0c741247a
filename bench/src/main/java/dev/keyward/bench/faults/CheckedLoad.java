package dev.keyward.bench.faults;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.faults.Fault.Role;
import dev.keyward.bench.history.History;
import dev.keyward.bench.history.HistoryChecker;
import dev.keyward.bench.history.SecretScan;
import dev.keyward.bench.history.Violation;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/** A {@link Deployment} under clients and probers, all of whose answers are held to the guarantees in the end. */
public final class CheckedLoad {
    private static final Duration LONGEST_STALL = Duration.ofMinutes(5);

    private final Workspace lab;
    private final Duration maxStaleness;
    private final PrintWriter out;
    private final Recording recording = new Recording();
    private final Deployment deployment;
    private final List<Prober> probers = new ArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<CompletableFuture<Void>> tasks = new ArrayList<>();
    private final long startedNanos = System.nanoTime();
    private volatile boolean ending;

    /** Starts the deployment, whose nodes run the given jar. */
    public CheckedLoad(Workspace lab, Path jar, Duration maxStaleness, PrintWriter out) {
        this.lab = lab;
        this.maxStaleness = maxStaleness;
        this.out = out;
        this.deployment = new Deployment(lab, jar, maxStaleness);
        lab.own(threads::shutdownNow);
    }

    public Deployment deployment() {
        return deployment;
    }

    public int acknowledged() {
        return recording.acknowledged();
    }

    /** Clients that are {@code ahead} slow down, but never stop: whatever is done to the nodes should meet writes in flight. */
    public void startClients(long seed, int clients, BooleanSupplier ahead) {
        SplittableRandom seeds = new SplittableRandom(seed);
        for (Role role : List.of(Role.VERIFIER, Role.API)) {
            deployment
                    .nodes(role)
                    .forEach(node -> probers.add(new Prober(node, role == Role.API, seeds.nextLong(), recording)));
        }
        probers.forEach(prober -> repeat(prober::askOnce));
        for (int number = 1; number <= clients; number++) {
            KeyWriter client = new KeyWriter(
                    "c" + number,
                    seeds.nextLong(),
                    deployment.nodes(Role.API),
                    recording,
                    subject -> probers.forEach(prober -> prober.changed(subject)));
            Random pauses = new Random(seeds.nextLong());
            repeat(() -> {
                Await.sleep(Duration.ofMillis(pauses.nextInt(ahead.getAsBoolean() ? 100 * clients : 100)));
                client.writeOnce();
            });
        }
    }

    /** Ends the load and judges it. In the calm, every node must come to answer for every key. */
    public Findings finish() throws IOException, InterruptedException {
        say("calm");
        ending = true;
        awaitTasks("the clients to finish");
        deployment.awaitReady();
        deployment.awaitDecided();
        say("asking every node about every key");
        probers.forEach(prober -> start(prober::askAboutEverything));
        awaitTasks("the last questions");
        List<String> events = deployment.events();
        deployment.kill();
        History history = recording.history(maxStaleness, events);
        Files.write(lab.directory().resolve("history.json"), Json.bytes(history));
        List<Violation> violations = new ArrayList<>(HistoryChecker.check(history));
        violations.addAll(recording.surprises());
        violations.addAll(SecretScan.of(lab.directory()));
        return new Findings(history, violations, elapsed());
    }

    /** Notes an answer that is against the contract. */
    public void surprise(String what) {
        recording.surprise(what);
    }

    Recording recording() {
        return recording;
    }

    private void repeat(Runnable step) {
        start(() -> {
            while (!ending) {
                step.run();
            }
        });
    }

    void start(Runnable task) {
        tasks.add(CompletableFuture.runAsync(task, threads));
    }

    private void awaitTasks(String what) {
        await(what, () -> tasks.stream().allMatch(task -> task.isDone() && !task.isCompletedExceptionally()));
    }

    public void await(String what, BooleanSupplier condition) {
        Await.until(what, LONGEST_STALL, () -> {
            tasks.stream().filter(CompletableFuture::isCompletedExceptionally).forEach(CompletableFuture::join);
            return condition.getAsBoolean();
        });
    }

    Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - startedNanos);
    }

    public void say(String what) {
        out.printf(Locale.ROOT, "%5d s %6d writes  %s%n", elapsed().toSeconds(), recording.acknowledged(), what);
    }
}

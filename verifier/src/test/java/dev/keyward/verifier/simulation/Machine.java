package dev.keyward.verifier.simulation;

import dev.keyward.verifier.fleet.Clocks;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** What one process runs on: two clocks that can go wrong, a processor that can pause, and lossy connections. */
final class Machine {
    private static final long REQUEST_TIMEOUT = 5_000;

    /** The connections of a process. Each can stall by itself, since each may lead to another broker. */
    enum Lane {
        PRODUCE,
        QUERY,
        FETCH,
        FETCH_FLEET
    }

    final Clocks clocks = new Clocks(this::wallMillis, this::monotonicNanos);
    private final Timeline time;
    private final Map<Lane, Long> stalledUntil = new EnumMap<>(Lane.class);

    /** The protocol needs one of the two clocks to be right, so a machine either sleeps or has its wall clock set. */
    private final boolean sleeps;

    private long wallOffsetMillis;
    private long monotonicOffsetNanos;
    private long pausedUntil;
    private long lastProducedAt;
    private boolean dead;

    Machine(Timeline time) {
        this.time = time;
        this.sleeps = time.oneIn(2);
        this.wallOffsetMillis = time.random.nextInt(20_000) - 10_000L;
        // Some clocks overflow during the run, as System.nanoTime may.
        this.monotonicOffsetNanos = time.oneIn(4) ? Long.MAX_VALUE - 10_000_000_000L : time.random.nextLong();
    }

    long wallMillis() {
        return Broker.EPOCH_MILLIS + time.now() + wallOffsetMillis;
    }

    long monotonicNanos() {
        return time.now() * 1_000_000 + monotonicOffsetNanos;
    }

    boolean isRunning() {
        return !dead && time.now() >= pausedUntil;
    }

    void kill() {
        dead = true;
    }

    void pause(long millis) {
        pausedUntil = Math.max(pausedUntil, time.now() + millis);
    }

    void stall(Lane lane, long millis) {
        stalledUntil.merge(lane, time.now() + millis, Math::max);
    }

    void cutOff(long millis) {
        EnumSet.allOf(Lane.class).forEach(lane -> stall(lane, millis));
    }

    /** Has the monotonic clock miss a sleep, or sets the wall clock forwards or back. */
    void upsetClock(long millis) {
        if (!sleeps) {
            wallOffsetMillis += time.oneIn(3) ? millis : -millis;
        } else if (isRunning()) {
            pause(millis);
            monotonicOffsetNanos -= millis * 1_000_000;
        }
    }

    /** Runs an action after a while, or once the machine goes on, or never if it dies first. */
    void after(long millis, Runnable action) {
        time.after(millis, () -> {
            if (isRunning()) {
                action.run();
            } else if (!dead) {
                after(pausedUntil - time.now(), action);
            }
        });
    }

    void every(long millis, Runnable action) {
        after(millis, () -> {
            action.run();
            every(millis, action);
        });
    }

    /** A round trip. One that fails may still have reached the broker. Only what is produced stays in order. */
    <T> CompletableFuture<T> request(Lane lane, Supplier<T> atBroker) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        long sentAt = time.now();
        long arrival = arrival(lane);
        if (lane == Lane.PRODUCE) {
            arrival = Math.max(arrival, lastProducedAt);
            lastProducedAt = arrival;
        }
        time.at(arrival, () -> {
            boolean lost = loses();
            T value = lost ? null : atBroker.get();
            long returnsAt = arrival(lane);
            boolean fails = lost || loses() || returnsAt - sentAt > REQUEST_TIMEOUT;
            after(returnsAt - time.now(), () -> {
                if (fails) {
                    answer.completeExceptionally(new Lost());
                } else {
                    answer.complete(value);
                }
            });
        });
        return answer;
    }

    /** Fetches again and again, with one request under way at a time. */
    <T> void follow(Lane lane, Supplier<T> atBroker, Consumer<T> reader) {
        var unused = request(lane, atBroker)
                .whenComplete((value, failure) -> after(0, () -> {
                    if (failure == null) {
                        reader.accept(value);
                    }
                    after(time.random.nextInt(60), () -> follow(lane, atBroker, reader));
                }));
    }

    private boolean loses() {
        return time.now() < Simulation.CALM_FROM && time.oneIn(50);
    }

    private long arrival(Lane lane) {
        long delay = time.now() < Simulation.CALM_FROM ? time.delay() : 5;
        return Math.max(time.now(), stalledUntil.getOrDefault(lane, 0L)) + delay;
    }

    /** It has no stack trace, since filling those in would take most of the simulation's time. */
    private static final class Lost extends CompletionException {
        private static final long serialVersionUID = 1L;

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }
}

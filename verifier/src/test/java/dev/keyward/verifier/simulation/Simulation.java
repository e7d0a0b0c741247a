package dev.keyward.verifier.simulation;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.verifier.fleet.Membership;
import dev.keyward.verifier.simulation.Machine.Lane;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * One seed's world: up to four verifiers and two writers under faults, and then a calm in which all must recover.
 * After every step, each verifier that would answer a check is held to all that has been promised of it.
 */
final class Simulation {
    private static final long FAULTS_UNTIL = 15_000;
    private static final int LONGEST_FAULT = 6_000;
    static final long CALM_FROM = FAULTS_UNTIL + LONGEST_FAULT;

    /** A broken promise. Its message has the seed, and the faults that led there. */
    static final class Violation extends AssertionError {
        private static final long serialVersionUID = 1L;

        Violation(String message) {
            super(message);
        }
    }

    /** One verifier id, with the run that has its data dir now. */
    private static final class Seat {
        final String id;
        final Duration bound;
        final Promises promises = new Promises();
        final List<String> earlierRuns = new ArrayList<>();
        VerifierRun run;
        boolean vacant = true;

        Seat(String id, Duration bound) {
            this.id = id;
            this.bound = bound;
        }
    }

    private final long seed;
    private final Flaw flaw;
    private final boolean mixed;
    private final Timeline time;
    private final Broker broker;
    private final List<Seat> seats = new ArrayList<>();
    private final List<Writer> writers = new ArrayList<>();
    private final List<Writer.Answer> answers = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();

    private Simulation(long seed, Flaw flaw, boolean mixed) {
        this.mixed = mixed;
        this.seed = seed;
        this.flaw = flaw;
        this.time = new Timeline(seed);
        this.broker = new Broker(time);
    }

    /** Returns what the callers were told, or throws {@link Violation}. */
    static List<Writer.Answer> run(long seed, Flaw flaw) {
        return new Simulation(seed, flaw, false).run();
    }

    /** As {@link #run}, with processes of release 0.1 among the others, and so with no broker deposed. */
    static List<Writer.Answer> runMixed(long seed) {
        return new Simulation(seed, Flaw.NONE, true).run();
    }

    private List<Writer.Answer> run() {
        for (int count = 1 + time.random.nextInt(4); seats.size() < count; ) {
            Duration bound = time.oneIn(8) ? null : Duration.ofMillis(1_000L + time.random.nextInt(5_000));
            Seat seat = new Seat("v" + seats.size(), bound);
            seats.add(seat);
            time.after(time.random.nextInt(3_000), () -> start(seat, time.oneIn(2)));
        }
        writers.add(new Writer(time, broker, nextFlaw()));
        writers.add(new Writer(time, broker, nextFlaw()));
        for (long at = 0; at < FAULTS_UNTIL; at += time.random.nextInt(500)) {
            time.at(
                    at,
                    () -> write(time.oneIn(20) ? time.random.nextInt(LONGEST_FAULT) : time.delay(), !time.oneIn(10)));
        }
        for (long at = 0; at < FAULTS_UNTIL; at += time.random.nextInt(2_000)) {
            time.at(at, this::injectFault);
        }
        for (int count = mixed ? 0 : time.random.nextInt(4); count > 0; count--) {
            time.at(time.random.nextInt((int) FAULTS_UNTIL), this::deposeALeader);
        }
        time.runUntil(CALM_FROM + 4_000, this::holdToPromises);
        requireRecovery();
        return answers;
    }

    private void requireRecovery() {
        int before = answers.size();
        write(1, true);
        time.runUntil(time.now() + 4_000, this::holdToPromises);
        if (answers.size() != before + 1 || !seats.stream().allMatch(seat -> seat.run.answers())) {
            throw violation("the fleet has not recovered");
        }
        // A run whose disk was wiped cannot be replaced, and may stay pending; no live one may.
        Propagation last = answers.get(before).propagation();
        if (!answers.get(before).knewEveryone()
                || last.verifiers() - last.pending().size() != seats.size()) {
            throw violation("a write in the calm gave " + last);
        }
    }

    private void write(long markerDelay, boolean commits) {
        Writer writer = pick(writers);
        broker.transact(time.random.nextInt(Broker.PARTITIONS), markerDelay, commits, write -> {
            for (Seat seat : seats) {
                if (seat.bound != null) {
                    seat.promises.add(
                            boundFor(seat, write, write.committedAt() + seat.bound.toMillis()),
                            write,
                            "is older than its bound");
                }
            }
            writer.machine.after(time.delay(), () -> writer.confirm(write, this::answered));
        });
    }

    private void answered(Writer.Answer answer) {
        answers.add(answer);
        for (Seat seat : seats) {
            List<Instant> untils = answer.propagation().pending().stream()
                    .filter(pending -> pending.id().equals(seat.id))
                    .map(Propagation.Pending::answersUntil)
                    .toList();
            if (answer.propagation().confirmed()) {
                seat.promises.add(time.now(), answer.write(), "was confirmed");
            } else if (answer.knewEveryone() && untils.isEmpty()) {
                seat.promises.add(time.now(), answer.write(), "did not name it as pending");
            } else if (answer.knewEveryone() && untils.stream().allMatch(Objects::nonNull)) {
                long until = Collections.max(untils).toEpochMilli() - Broker.EPOCH_MILLIS;
                seat.promises.add(boundFor(seat, answer.write(), until), answer.write(), "is past its answersUntil");
            }
        }
    }

    /** A bound rests on watermarks, and so runs from when they show the write. A confirmation has no such excuse. */
    private long boundFor(Seat seat, Broker.Write write, long promised) {
        return seat.bound == null ? promised : Math.max(promised, broker.hiddenUntil(write) + seat.bound.toMillis());
    }

    private Flaw nextFlaw() {
        return mixed && time.oneIn(2) ? Flaw.ALL_TRUST_WATERMARKS : flaw;
    }

    private void deposeALeader() {
        int partition = time.random.nextInt(Broker.PARTITIONS + 1);
        long millis = 1L + time.random.nextInt((int) (CALM_FROM - time.now()));
        faults.add(time.now() + " ms: the leader of " + (partition == Broker.FLEET ? "fleet" : "state " + partition)
                + " is deposed, " + millis + " ms");
        broker.depose(partition, millis);
    }

    private void holdToPromises() {
        for (Seat seat : seats) {
            if (seat.run != null && seat.run.answers()) {
                String broken = seat.promises.brokenBy(seat.run.replica, time.now());
                if (broken != null) {
                    throw violation(seat.id + " " + broken);
                }
            }
        }
    }

    private void injectFault() {
        long millis = 1L + time.random.nextInt(LONGEST_FAULT);
        Seat seat = pick(seats);
        boolean ofWriter = seat.vacant || time.oneIn(4);
        int writer = time.random.nextInt(writers.size());
        Machine machine = ofWriter ? writers.get(writer).machine : seat.run.machine;
        Fault fault = pick(List.of(Fault.values()));
        faults.add(time.now() + " ms: " + fault + " of " + (ofWriter ? "writer " + writer : seat.id) + ", " + millis
                + " ms");
        switch (fault) {
            case PAUSE -> machine.pause(millis);
            case CUT_OFF -> machine.cutOff(millis);
            case STALL -> machine.stall(pick(List.of(Lane.values())), millis);
            case CLOCK -> {
                machine.stall(Lane.FETCH, millis);
                machine.stall(Lane.FETCH_FLEET, millis);
                machine.upsetClock(millis);
            }
            case CRASH, WIPE, STOP, HALT -> {
                if (ofWriter) {
                    machine.kill();
                    writers.set(writer, new Writer(time, broker, nextFlaw()));
                } else {
                    end(seat, fault, millis);
                }
            }
        }
    }

    private void end(Seat seat, Fault how, long millis) {
        seat.vacant = true;
        switch (how) {
            case STOP -> seat.run.machine.after(0, seat.run::stopCleanly);
            case HALT -> seat.run.machine.after(0, seat.run::halt);
            default -> seat.run.machine.kill();
        }
        time.after(millis, () -> start(seat, how == Fault.WIPE));
    }

    private void start(Seat seat, boolean wiped) {
        Offsets replica = Offsets.zero(Broker.PARTITIONS);
        if (seat.run != null) {
            seat.run.machine.kill();
            seat.earlierRuns.add(seat.run.identity.run());
            if (wiped) {
                seat.earlierRuns.clear();
            } else if (time.oneIn(2)) {
                replica = seat.run.replica;
            }
        }
        Membership.Identity identity =
                new Membership.Identity(seat.id, seat.id + "@" + time.now(), "local", seat.bound, Broker.STATE_ID);
        seat.run = new VerifierRun(time, broker, nextFlaw(), identity, replica, seat.earlierRuns);
        seat.vacant = false;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(time.random.nextInt(choices.size()));
    }

    private Violation violation(String what) {
        return new Violation("Seed " + seed + ", at " + time.now() + " ms: " + what + ". Repeat it with -Dseed=" + seed
                + ". Faults:\n" + String.join("\n", faults));
    }

    private enum Fault {
        PAUSE,
        CUT_OFF,
        STALL,
        CLOCK,
        CRASH,
        WIPE,
        STOP,
        HALT
    }
}

package dev.keyward.verifier.simulation;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.fleet.Requirement;
import dev.keyward.verifier.fleet.RequirementWriter;
import dev.keyward.verifier.fleet.Roster;
import dev.keyward.verifier.simulation.Machine.Lane;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** An api node: the real {@link Roster}, fed from the beginning of the fleet topic, and the real {@link RequirementWriter}. */
final class Writer {
    private static final Duration CONFIRM_TIMEOUT = Duration.ofSeconds(2);

    /**
     * What a caller was told.
     *
     * @param knewEveryone the roster had read far enough for its list of pending verifiers to be whole
     */
    record Answer(Broker.Write write, Propagation propagation, boolean knewEveryone) {}

    final Machine machine;
    private final Broker broker;
    private final Flaw flaw;
    private final Roster roster;
    private final String key = Requirement.newKey();
    private final RequirementWriter requirements;
    private final Map<Broker.Write, CompletableFuture<Offsets>> awaitedReceipts = new LinkedHashMap<>();
    private Offsets stateRead = Offsets.zero(Broker.PARTITIONS);
    private int read;

    Writer(Timeline time, Broker broker, Flaw flaw) {
        this.broker = broker;
        this.flaw = flaw;
        this.machine = new Machine(time);
        this.roster = new Roster(Broker.STATE_ID, 0, machine.clocks);
        this.requirements = newRequirements();
        machine.every(100, roster::tick);
        machine.follow(Lane.FETCH_FLEET, () -> shown(Lane.FETCH_FLEET).fleetSize(), this::readTo);
        machine.follow(Lane.FETCH, () -> shown(Lane.FETCH).lastStable(), this::readState);
    }

    void confirm(Broker.Write write, Consumer<Answer> caller) {
        CompletableFuture<Roster.Marks> marks = marksOf(write);
        var unused = roster.confirm(marks, CONFIRM_TIMEOUT).thenAccept(propagation -> {
            boolean knewEveryone = marks.isDone()
                    && !marks.isCompletedExceptionally()
                    && read >= marks.join().fleet();
            caller.accept(new Answer(write, propagation, knewEveryone));
        });
    }

    private CompletableFuture<Roster.Marks> marksOf(Broker.Write write) {
        CompletableFuture<Offsets> position = positionOf(write);
        return switch (flaw) {
            case ALL_TRUST_WATERMARKS -> position.thenCombine(fleetWatermark(), Roster.Marks::new);
            case WRITER_TRUSTS_THE_WATERMARK_OF_FLEET ->
                position.thenCompose(requirements::require)
                        .thenCompose(marks -> fleetWatermark().thenApply(end -> new Roster.Marks(marks.state(), end)));
            case WRITER_DOES_NOT_READ_THE_FLEET_TO_ITS_END ->
                position.thenCompose(requirements::require).thenApply(marks -> new Roster.Marks(marks.state(), 0));
            case WRITER_REQUIRES_ITS_LAST_WRITE_ALONE -> position.thenCompose(newRequirements()::require);
            default -> position.thenCompose(requirements::require);
        };
    }

    private CompletableFuture<Offsets> positionOf(Broker.Write write) {
        return switch (flaw) {
            case ALL_TRUST_WATERMARKS, WRITER_TRUSTS_THE_WATERMARK_OF_STATE ->
                machine.request(
                        Lane.QUERY, () -> shown(Lane.QUERY).highWatermarks().only(write.partition()));
            case WRITER_ASKS_FOR_THE_LAST_STABLE_OFFSET ->
                machine.request(Lane.QUERY, () -> broker.lastStable.only(write.partition()));
            default -> {
                CompletableFuture<Offsets> receipt = new CompletableFuture<>();
                awaitedReceipts.put(write, receipt);
                readState(stateRead);
                yield receipt;
            }
        };
    }

    private CompletableFuture<Long> fleetWatermark() {
        return machine.request(Lane.QUERY, () -> (long) shown(Lane.QUERY).fleetSize());
    }

    private RequirementWriter newRequirements() {
        return new RequirementWriter(
                key,
                Broker.STATE_ID,
                required -> machine.request(Lane.PRODUCE, () -> broker.append(key, required.asAnnouncement())));
    }

    private Broker.View shown(Lane lane) {
        return broker.shownTo(machine, lane);
    }

    private void readState(Offsets end) {
        stateRead = stateRead.max(end);
        for (Broker.Write write : List.copyOf(awaitedReceipts.keySet())) {
            if (stateRead.reaches(write.needs())) {
                awaitedReceipts.remove(write).complete(write.needs());
            }
        }
    }

    /** Requirements reach the roster as they do in release 0.1, which takes them for announcements. */
    private void readTo(int end) {
        for (; read < end; read++) {
            Broker.FleetRecord record = broker.fleet.get(read);
            Instant time = flaw == Flaw.WRITER_TRUSTS_ITS_OWN_CLOCK
                    ? Instant.ofEpochMilli(machine.wallMillis())
                    : record.time();
            roster.heard(record.run(), record.announcement(), time);
        }
        roster.readTo(read);
    }
}

package dev.keyward.verifier.simulation;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.verifier.fleet.Roster;
import dev.keyward.verifier.simulation.Machine.Lane;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** An api node: the real {@link Roster}, fed from the beginning of the fleet topic. */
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
    private int read;

    Writer(Timeline time, Broker broker, Flaw flaw) {
        this.broker = broker;
        this.flaw = flaw;
        this.machine = new Machine(time);
        this.roster = new Roster(Broker.STATE_ID, 0, machine.clocks);
        machine.every(100, roster::tick);
        machine.follow(broker.fleet::size, this::readTo);
    }

    void confirm(Broker.Write write, Consumer<Answer> caller) {
        CompletableFuture<Offsets> state = machine.request(
                Lane.QUERY,
                () -> flaw == Flaw.WRITER_ASKS_FOR_THE_LAST_STABLE_OFFSET ? broker.lastStable : broker.highWatermarks);
        CompletableFuture<Integer> fleet = machine.request(
                Lane.QUERY, () -> flaw == Flaw.WRITER_DOES_NOT_READ_THE_FLEET_TO_ITS_END ? 0 : broker.fleet.size());
        CompletableFuture<Roster.Marks> marks =
                state.thenCombine(fleet, (offsets, end) -> new Roster.Marks(offsets.only(write.partition()), end));
        var unused = roster.confirm(marks, CONFIRM_TIMEOUT).thenAccept(propagation -> {
            boolean knewEveryone = marks.isDone()
                    && !marks.isCompletedExceptionally()
                    && read >= marks.join().fleet();
            caller.accept(new Answer(write, propagation, knewEveryone));
        });
    }

    private void readTo(int end) {
        for (; read < end; read++) {
            Broker.FleetRecord record = broker.fleet.get(read);
            Instant time = flaw == Flaw.WRITER_TRUSTS_ITS_OWN_CLOCK
                    ? Instant.ofEpochMilli(machine.wallMillis())
                    : record.time();
            roster.heard(record.run(), record.announcement(), time);
        }
        roster.readTo(end);
    }
}

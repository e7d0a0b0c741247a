package dev.keyward.verifier.simulation;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.verifier.fleet.Clocks;
import dev.keyward.verifier.fleet.Membership;
import dev.keyward.verifier.simulation.Machine.Lane;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One run of a verifier: the real {@link Membership}, with an offset for a replica. */
final class VerifierRun implements Membership.Link {
    final Membership.Identity identity;
    final Machine machine;

    /** What checks see. */
    Offsets replica;

    private final Timeline time;
    private final Broker broker;
    private final Flaw flaw;
    private final Clocks clocks;
    private final Membership membership;
    private final List<String> earlierRuns;
    private Offsets watermarksOnAnnouncing;
    private Offsets requiredOnAnnouncing;
    private boolean hasAnswered;

    VerifierRun(
            Timeline time,
            Broker broker,
            Flaw flaw,
            Membership.Identity identity,
            Offsets replica,
            List<String> earlierRuns) {
        this.time = time;
        this.broker = broker;
        this.flaw = flaw;
        this.identity = identity;
        this.replica = replica;
        this.earlierRuns = earlierRuns;
        this.machine = new Machine(time);
        this.clocks = switch (flaw) {
            case VERIFIER_HAS_THE_WALL_CLOCK_ALONE ->
                new Clocks(machine::wallMillis, () -> machine.wallMillis() * 1_000_000);
            case VERIFIER_HAS_THE_MONOTONIC_CLOCK_ALONE -> new Clocks(() -> 0, machine::monotonicNanos);
            default -> machine.clocks;
        };
        this.membership = new Membership(identity, replica, this, clocks);
        long countsLoadedAt = time.now() + time.delay();
        machine.every(Membership.TICK.toMillis(), () -> membership.tick(time.now() >= countsLoadedAt));
        machine.follow(Lane.FETCH, () -> shown(Lane.FETCH).lastStable(), fetched -> apply(fetched.max(this.replica)));
    }

    boolean answers() {
        boolean answers =
                machine.isRunning() && membership.isFresh(clocks.wallMillis().getAsLong());
        hasAnswered |= answers;
        return answers;
    }

    /** Stops answering and stays in the fleet, as after an unreadable record. */
    void halt() {
        membership.stop();
    }

    void stopCleanly() {
        if (flaw != Flaw.VERIFIER_LEAVES_BEFORE_IT_STOPS) {
            membership.stop();
        }
        var unused = send(identity.run(), null).whenComplete((done, failure) -> machine.kill());
    }

    @Override
    public CompletableFuture<Long> announce(Announcement announcement) {
        for (String run : List.copyOf(earlierRuns)) {
            var unused = send(run, null).thenRun(() -> earlierRuns.remove(run));
        }
        if (flaw == Flaw.VERIFIER_ASKS_BEFORE_IT_ANNOUNCES) {
            watermarksOnAnnouncing = broker.highWatermarks;
            requiredOnAnnouncing = broker.requiredBelow(broker.fleet.size());
        }
        CompletableFuture<Long> acknowledged = send(announcement.run(), announcement);
        return flaw == Flaw.VERIFIER_DOES_NOT_AWAIT_THE_ACKNOWLEDGEMENT
                ? CompletableFuture.completedFuture(0L)
                : acknowledged;
    }

    @Override
    public CompletableFuture<Offsets> highWatermarks() {
        return switch (flaw) {
            case VERIFIER_ASKS_BEFORE_IT_ANNOUNCES -> CompletableFuture.completedFuture(watermarksOnAnnouncing);
            case VERIFIER_ASKS_FOR_THE_LAST_STABLE_OFFSET ->
                machine.request(Lane.QUERY, () -> shown(Lane.QUERY).lastStable());
            default -> machine.request(Lane.QUERY, () -> shown(Lane.QUERY).highWatermarks());
        };
    }

    @Override
    public CompletableFuture<Offsets> requiredBelow(long offset) {
        if (flaw == Flaw.VERIFIER_ASKS_BEFORE_IT_ANNOUNCES) {
            return CompletableFuture.completedFuture(requiredOnAnnouncing);
        }
        if (flaw == Flaw.VERIFIER_JOINS_BY_WATERMARKS
                || flaw == Flaw.ALL_TRUST_WATERMARKS
                || (flaw == Flaw.VERIFIER_READS_REQUIREMENTS_ONLY_AT_ITS_START && hasAnswered)) {
            return CompletableFuture.completedFuture(Offsets.zero(Broker.PARTITIONS));
        }
        return machine.request(Lane.FETCH_FLEET, () -> shown(Lane.FETCH_FLEET).fleetSize())
                .thenCompose(end -> end >= offset
                        ? CompletableFuture.completedFuture(broker.requiredBelow(offset))
                        : new CompletableFuture<>());
    }

    private Broker.View shown(Lane lane) {
        return broker.shownTo(machine, lane);
    }

    private CompletableFuture<Long> send(String run, Announcement announcement) {
        return machine.request(Lane.PRODUCE, () -> broker.append(run, announcement));
    }

    /** A fetch may bring one partition and not the other. */
    private void apply(Offsets fetched) {
        int partition = time.random.nextInt(Broker.PARTITIONS);
        Offsets reached = time.oneIn(3) ? replica.with(partition, fetched.get(partition)) : fetched;
        if (reached.equals(replica)) {
            return;
        }
        if (flaw == Flaw.VERIFIER_ANNOUNCES_BEFORE_IT_APPLIES) {
            machine.after(20, () -> replica = reached.reaches(replica) ? reached : replica);
        } else {
            replica = reached;
        }
        membership.applied(reached);
    }
}

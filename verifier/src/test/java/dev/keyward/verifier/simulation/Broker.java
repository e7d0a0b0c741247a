package dev.keyward.verifier.simulation;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.fleet.Requirement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The state topic, as offsets alone, and the fleet topic. Its clock is the true one. */
final class Broker {
    static final String STATE_ID = "state";
    static final int PARTITIONS = 2;
    static final int FLEET = PARTITIONS;
    static final long EPOCH_MILLIS = 1_800_000_000_000L;

    /** A null announcement is a tombstone. */
    record FleetRecord(String run, Announcement announcement, Instant time) {}

    /** A committed write, which a reader has once it has reached {@code needs}. */
    record Write(int partition, Offsets needs, long committedAt) {}

    /** What a client is shown. */
    record View(Offsets highWatermarks, Offsets lastStable, int fleetSize) {}

    /**
     * A leader of one partition of the state topic, or of {@link #FLEET}, that has been replaced and does not know it. To
     * the connections that still lead to it, it shows the log as it was. It can acknowledge no append.
     */
    private record Deposed(int partition, View frozen, long until, Map<List<Object>, Boolean> reaches) {}

    private final List<Deposed> deposed = new ArrayList<>();
    final List<FleetRecord> fleet = new ArrayList<>();
    final List<Write> writes = new ArrayList<>();
    Offsets highWatermarks = Offsets.zero(PARTITIONS);
    Offsets lastStable = Offsets.zero(PARTITIONS);
    private final Timeline time;

    Broker(Timeline time) {
        this.time = time;
    }

    long append(String run, Announcement announcement) {
        fleet.add(new FleetRecord(run, announcement, Instant.ofEpochMilli(EPOCH_MILLIS + time.now())));
        return fleet.size() - 1L;
    }

    /** What is required below an offset, if compaction has left only the last record of each key. */
    Offsets requiredBelow(long offset) {
        Map<String, Offsets> last = new HashMap<>();
        for (FleetRecord record : fleet.subList(0, (int) offset)) {
            if (Requirement.isKey(record.run())) {
                last.put(record.run(), new Offsets(record.announcement().positions()));
            }
        }
        return last.values().stream().reduce(Offsets.zero(PARTITIONS), Offsets::max);
    }

    void depose(int partition, long millis) {
        deposed.add(new Deposed(
                partition, new View(highWatermarks, lastStable, fleet.size()), time.now() + millis, new HashMap<>()));
    }

    /** What a connection is shown. Most go on leading to a deposed leader, and some find the true one. */
    View shownTo(Machine machine, Machine.Lane lane) {
        View view = new View(highWatermarks, lastStable, fleet.size());
        for (Deposed leader : deposed) {
            if (time.now() < leader.until()
                    && leader.reaches().computeIfAbsent(List.of(machine, lane), connection -> !time.oneIn(4))) {
                int partition = leader.partition();
                View frozen = leader.frozen();
                view = partition == FLEET
                        ? new View(view.highWatermarks(), view.lastStable(), frozen.fleetSize())
                        : new View(
                                view.highWatermarks()
                                        .with(partition, frozen.highWatermarks().get(partition)),
                                view.lastStable()
                                        .with(partition, frozen.lastStable().get(partition)),
                                view.fleetSize());
            }
        }
        return view;
    }

    /** Until when a watermark may leave this write out. */
    long hiddenUntil(Write write) {
        return deposed.stream()
                .filter(leader -> leader.partition() == write.partition()
                        && !leader.frozen().highWatermarks().reaches(write.needs()))
                .mapToLong(Deposed::until)
                .max()
                .orElse(Integer.MIN_VALUE);
    }

    /**
     * Runs a transaction, unless the partition has one open. Each partition gets its commit marker in its own time,
     * so the reply may be read while the state record is still held back.
     */
    void transact(int partition, long markerDelay, boolean commits, Consumer<Write> onReply) {
        long offset = highWatermarks.get(partition);
        if (lastStable.get(partition) < offset) {
            return;
        }
        highWatermarks = highWatermarks.with(partition, offset + 1);
        Offsets needs = highWatermarks.only(partition);
        time.after(time.delay(), () -> {
            time.after(markerDelay, () -> {
                highWatermarks = highWatermarks.with(partition, offset + 2);
                lastStable = lastStable.with(partition, offset + 2);
            });
            if (commits) {
                Write write = new Write(partition, needs, time.now());
                writes.add(write);
                onReply.accept(write);
            }
        });
    }
}

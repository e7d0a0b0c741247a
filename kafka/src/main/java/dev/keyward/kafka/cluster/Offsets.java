package dev.keyward.kafka.cluster;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** One offset for each partition of a topic: the position below which everything has been read, or must be. */
public record Offsets(List<Long> byPartition) {

    public Offsets {
        byPartition = List.copyOf(byPartition);
    }

    public static Offsets zero(int partitions) {
        return new Offsets(Collections.nCopies(partitions, 0L));
    }

    public long get(int partition) {
        return byPartition.get(partition);
    }

    public Offsets with(int partition, long offset) {
        List<Long> changed = new ArrayList<>(byPartition);
        changed.set(partition, offset);
        return new Offsets(changed);
    }

    /** A target that asks for this partition alone. */
    public Offsets only(int partition) {
        return zero(byPartition.size()).with(partition, get(partition));
    }

    public boolean reaches(Offsets target) {
        for (int partition = 0; partition < target.byPartition.size(); partition++) {
            if (orZero(partition) < target.get(partition)) {
                return false;
            }
        }
        return true;
    }

    public long lagBehind(Offsets target) {
        long lag = 0;
        for (int partition = 0; partition < target.byPartition.size(); partition++) {
            lag += Math.max(0, target.get(partition) - orZero(partition));
        }
        return lag;
    }

    /** The further of the two in each partition. One that either lacks counts as zero there. */
    public Offsets max(Offsets other) {
        return new Offsets(IntStream.range(0, Math.max(byPartition.size(), other.byPartition.size()))
                .mapToObj(partition -> Math.max(orZero(partition), other.orZero(partition)))
                .toList());
    }

    private long orZero(int partition) {
        return partition < byPartition.size() ? get(partition) : 0;
    }
}

package dev.keyward.registry.streams;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;

/** A record's value with the partition that it must go to. */
@SuppressWarnings("ArrayRecordComponent") // The bytes are only passed on.
record PartitionedValue(int partition, byte @Nullable [] value) {
    /** Adds a sink that is named after its topic's constant. */
    @SuppressWarnings("removal") // Streams 4.4 deprecates the only abstract method of StreamPartitioner.
    static void addSink(Topology topology, Cluster cluster, Topic topic, String parent) {
        topology.<byte[], PartitionedValue>addSink(
                topic.name(),
                cluster.name(topic),
                new ByteArraySerializer(),
                (name, placed) -> placed.value(),
                (name, key, placed, partitions) -> Optional.of(Set.of(placed.partition())),
                parent);
    }
}

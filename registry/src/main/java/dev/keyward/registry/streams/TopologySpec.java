package dev.keyward.registry.streams;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * One Streams application: a source, a processor with one store of bytes, and sinks. Streams names the changelog after
 * {@code name} and {@code store}, so these are part of the stored format.
 */
record TopologySpec(
        String name,
        String store,
        Topic changelog,
        Topic source,
        List<Topic> sinks,
        ProcessorSupplier<byte[], byte[], byte[], PartitionedValue> processor,
        Map<String, Object> config) {

    Topology topology(Cluster cluster) {
        Topology topology = new Topology()
                .addSource("source", new ByteArrayDeserializer(), new ByteArrayDeserializer(), cluster.name(source))
                .addProcessor(name, processor, "source")
                .addStateStore(
                        Stores.keyValueStoreBuilder(
                                Stores.persistentKeyValueStore(store), Serdes.Bytes(), Serdes.ByteArray()),
                        name);
        sinks.forEach(sink -> PartitionedValue.addSink(topology, cluster, sink, name));
        return topology;
    }

    /** Up to {@code max} keys of a store, from {@code first} to {@code last}. */
    static List<byte[]> keysBetween(KeyValueStore<Bytes, byte[]> store, byte[] first, byte[] last, int max) {
        List<byte[]> keys = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> range = store.range(Bytes.wrap(first), Bytes.wrap(last))) {
            while (range.hasNext() && keys.size() < max) {
                keys.add(range.next().key.get());
            }
        }
        return keys;
    }
}

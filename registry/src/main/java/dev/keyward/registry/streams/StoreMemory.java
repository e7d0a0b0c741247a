package dev.keyward.registry.streams;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;

/**
 * Bounds the memory of the Streams stores. By default each partition of each has a cache of 50 MiB and three buffers of
 * 16 MiB, which a quiet node takes days to fill. It is public for Kafka to construct.
 */
public final class StoreMemory implements RocksDBConfigSetter {
    private static final long WRITE_BUFFER_BYTES = 4L << 20;

    /** For all the stores of the process, and for as long as it lives. */
    private static final Cache CACHE = new LRUCache(16L << 20);

    @Override
    public void setConfig(String storeName, Options options, Map<String, Object> configs) {
        BlockBasedTableConfig tables = (BlockBasedTableConfig) options.tableFormatConfig();
        options.setTableFormatConfig(tables.setBlockCache(CACHE))
                .setWriteBufferSize(WRITE_BUFFER_BYTES)
                // Each store would take 4 MiB of the disk for a manifest of a few lines.
                .setAllowFAllocate(false)
                // Most reads are of keys that the buffer lacks, and searching it costs more than a read from a file.
                .setMemtablePrefixBloomSizeRatio(0.02)
                .setMemtableWholeKeyFiltering(true);
    }

    @Override
    public void close(String storeName, Options options) {}
}

package dev.keyward.bench.soak;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * RocksDB's tables, each of which is an open file. A flush adds one and a compaction merges them, so their number goes
 * up and down over hours, and a part of that cycle looks like a leak. They are held to a bound instead.
 */
final class TableFiles {
    /** A compaction starts at 4 files; it may leave one behind, and while it runs has one more. */
    private static final int PER_COLUMN_FAMILY = 6;

    /** Two Streams applications of 4 partitions, each with data and offsets, and the 3 followers' stores. */
    static final int BOUND = (2 * 4 * 2 + 3) * PER_COLUMN_FAMILY;

    private TableFiles() {}

    static long count(Path dataDir) {
        return count(dataDir.toFile());
    }

    static boolean stayBounded(List<Double> samples) {
        return samples.stream().allMatch(count -> count <= BOUND);
    }

    /** Unlike {@code Files.walk}, this bears with a file that is removed meanwhile. */
    private static long count(File file) {
        File[] entries = file.listFiles();
        if (entries == null) {
            return file.getName().endsWith(".sst") ? 1 : 0;
        }
        return Stream.of(entries).mapToLong(TableFiles::count).sum();
    }
}

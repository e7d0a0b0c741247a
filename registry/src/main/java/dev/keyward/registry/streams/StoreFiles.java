package dev.keyward.registry.streams;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreDamage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;

/**
 * What Streams keeps on disk for one application: a folder for each partition, such as {@code 0_3}, with a RocksDB that
 * holds its own changelog offset. Streams restores a folder that is missing, but never throws away a damaged one, and
 * takes a damaged block for the end of a range.
 *
 * @param directory the application's folder below {@code state.dir}
 */
record StoreFiles(Path directory, String store) {

    /** Verifies every checksum, and gives the damaged partitions' folders with what is wrong in each. */
    Map<Path, String> findDamage() {
        Map<Path, String> found = new LinkedHashMap<>();
        for (Path task : tasks()) {
            // A store that is open may replace a file under the first look.
            damageIn(task).flatMap(first -> damageIn(task)).ifPresent(cause -> found.put(task, cause));
        }
        return found;
    }

    private List<Path> tasks() {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.filter(entry -> entry.getFileName().toString().matches("\\d+_\\d+"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + directory + ": " + e.getMessage(), e);
        }
    }

    private Optional<String> damageIn(Path task) {
        // Streams would believe its offsets over those in the store.
        if (Files.exists(task.resolve(".checkpoint"))) {
            return Optional.of(task + " has a checkpoint file, which Keyward does not write");
        }
        Path database = task.resolve("rocksdb").resolve(store);
        try {
            if (Files.exists(database)) {
                verify(database.toString());
            }
            return Optional.empty();
        } catch (RocksDBException e) {
            return StoreDamage.explains(e) ? Optional.of(StoreDamage.describe(e)) : Optional.empty();
        }
    }

    private static void verify(String path) throws RocksDBException {
        LocalStore.loadLibrary();
        List<ColumnFamilyHandle> handles = new ArrayList<>();
        try (Options listing = new Options();
                DBOptions options = new DBOptions().setMaxFileOpeningThreads(1);
                ColumnFamilyOptions family = new ColumnFamilyOptions()) {
            // Listing fails in silence, with no names. Opening then says why.
            List<byte[]> names = RocksDB.listColumnFamilies(listing, path);
            List<ColumnFamilyDescriptor> families = (names.isEmpty() ? List.of(RocksDB.DEFAULT_COLUMN_FAMILY) : names)
                    .stream()
                            .map(name -> new ColumnFamilyDescriptor(name, family))
                            .toList();
            try (RocksDB db = RocksDB.openReadOnly(options, path, families, handles)) {
                try {
                    db.verifyChecksum();
                } finally {
                    handles.forEach(ColumnFamilyHandle::close);
                }
            }
        }
    }
}

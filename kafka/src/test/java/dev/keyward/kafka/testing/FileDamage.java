package dev.keyward.kafka.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Ways to damage the RocksDB stores below a folder. Each works in place, so that a store that is open meets it too. */
public enum FileDamage {
    /** In the data, which comes first: the file still opens. */
    FLIPPED_BLOCKS(".sst") {
        @Override
        void harm(Path path, RandomAccessFile file) throws IOException {
            for (long at = 20; at < file.length() / 2; at += 512) {
                file.seek(at);
                int before = file.read();
                file.seek(at);
                file.write(before ^ 0x55);
            }
        }
    },
    TRUNCATED_TABLES(".sst") {
        @Override
        void harm(Path path, RandomAccessFile file) throws IOException {
            file.setLength(10);
        }
    },
    MISSING_TABLES(".sst"),
    MISSING_MANIFEST("MANIFEST"),
    MISSING_CURRENT("CURRENT"),
    BAD_MANIFEST("MANIFEST") {
        @Override
        void harm(Path path, RandomAccessFile file) throws IOException {
            FLIPPED_BLOCKS.harm(path, file);
        }
    },
    BAD_CURRENT("CURRENT") {
        @Override
        void harm(Path path, RandomAccessFile file) throws IOException {
            file.writeBytes("nonsense");
        }
    };

    private final String partOfName;

    FileDamage(String partOfName) {
        this.partOfName = partOfName;
    }

    public void doTo(Path folder) throws IOException {
        List<Path> found;
        try (Stream<Path> all = Files.walk(folder)) {
            found = all.filter(path -> path.getFileName().toString().contains(partOfName))
                    .toList();
        }
        assertThat(found).as("%s in %s", partOfName, folder).isNotEmpty();
        for (Path path : found) {
            try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
                harm(path, file);
            }
        }
    }

    void harm(Path path, RandomAccessFile file) throws IOException {
        Files.delete(path);
    }
}

package dev.keyward.verifier.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.schemas.keys.Base32;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The runs that a data dir has had and that may still be listed in the fleet. Holding the folder's lock proves that
 * they have ended, so a new run takes them off the list. The file has the lock's identity on its first line, and then
 * one run a line; in a copied folder the identity differs, and the runs are left alone.
 */
public final class PastRuns {
    private static final Logger LOG = LoggerFactory.getLogger(PastRuns.class);

    private final Path file;
    private final String lockIdentity;
    private final String current = "run_" + Base32.random(20);
    private volatile List<String> earlier;

    private PastRuns(Path file, String lockIdentity) throws IOException {
        this.file = file;
        this.lockIdentity = lockIdentity;
        List<String> lines = Files.exists(file)
                ? new String(Files.readAllBytes(file), UTF_8).lines().toList()
                : List.of();
        this.earlier =
                !lines.isEmpty() && lines.get(0).equals(lockIdentity) ? lines.subList(1, lines.size()) : List.of();
    }

    /** Records a new run in a locked folder. */
    public static PastRuns begin(Path directory, DirectoryLock lock) {
        try {
            PastRuns runs = new PastRuns(directory.resolve("runs"), lock.identity());
            runs.save();
            return runs;
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write to " + directory + ": " + e.getMessage(), e);
        }
    }

    public String current() {
        return current;
    }

    List<String> earlier() {
        return earlier;
    }

    synchronized void earlierHaveLeft() {
        earlier = List.of();
        try {
            save();
        } catch (IOException e) {
            LOG.warn("Cannot update {}: {}", file, e.getMessage());
        }
    }

    private void save() throws IOException {
        Path draft = file.resolveSibling("runs.new");
        Files.write(
                draft,
                Stream.of(List.of(lockIdentity), earlier, List.of(current))
                        .flatMap(List::stream)
                        .toList());
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}

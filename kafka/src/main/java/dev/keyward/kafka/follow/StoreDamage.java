package dev.keyward.kafka.follow;

import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.rocksdb.RocksDBException;
import org.rocksdb.Status;

/**
 * Tells damage to a store's files, which only a rebuild mends, from a lack in their surroundings, which a rebuild would
 * meet again with nothing left to answer from. RocksDB passes on the system's errors only as text.
 */
public final class StoreDamage {
    private static final List<String> LACKS = List.of(
            "Too many open files",
            "No space left on device",
            "Disk quota exceeded",
            "File too large",
            "Cannot allocate memory",
            "Permission denied",
            "Operation not permitted",
            "Read-only file system");

    private static final List<String> LOSSES = List.of(
            "No such file or directory",
            "Input/output error",
            "Is a directory",
            "Bad message",
            "Structure needs cleaning");

    private StoreDamage() {}

    /** Whether RocksDB found its files damaged or missing, anywhere among the causes. */
    public static boolean explains(Throwable failure) {
        return !isLack(failure)
                && causes(failure).anyMatch(cause -> cause instanceof RocksDBException rocks && isDamage(rocks));
    }

    /** Whether the system withheld files, room, memory or a right. */
    public static boolean isLack(Throwable failure) {
        return causes(failure).anyMatch(cause -> cause instanceof AccessDeniedException || says(cause, LACKS));
    }

    /** What the innermost cause says. */
    public static String describe(Throwable failure) {
        Throwable root = causes(failure).reduce((outer, inner) -> inner).orElseThrow();
        return root instanceof RocksDBException ? String.valueOf(root.getMessage()) : root.toString();
    }

    /** A failure and its causes, outermost first. */
    public static Stream<Throwable> causes(Throwable failure) {
        List<Throwable> chain = new ArrayList<>();
        for (Throwable cause = failure; cause != null && !chain.contains(cause); cause = cause.getCause()) {
            chain.add(cause);
        }
        return chain.stream();
    }

    private static boolean isDamage(RocksDBException failure) {
        Status status = failure.getStatus();
        return status == null
                ? says(failure, LOSSES)
                : switch (status.getCode()) {
                    case Corruption, InvalidArgument, NotFound, NotSupported -> true;
                    default -> says(failure, LOSSES);
                };
    }

    private static boolean says(Throwable failure, List<String> phrases) {
        return phrases.stream().anyMatch(String.valueOf(failure.getMessage())::contains);
    }
}

package dev.keyward.kafka.follow;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a folder for this process and, if it may, for its user alone. The system lets go of it when the process dies. */
public final class DirectoryLock implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DirectoryLock.class);

    /** Closing any handle of a file drops the process's lock on it, so a second attempt must never open it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private DirectoryLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Creates the folder if need be, and locks it. A failure's message is one line for the user. */
    public static DirectoryLock acquire(Path directory) {
        try {
            Files.createDirectories(directory);
            if (!makePrivate(directory)) {
                LOG.info("The mode of {} is not this user's to change. What Keyward puts there is private.", directory);
            }
            DirectoryLock lock = tryLock(directory.toRealPath().resolve("lock"));
            if (lock != null) {
                return lock;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Cannot use " + directory + " as a data dir ("
                            + e.getClass().getSimpleName()
                            + "). It must be a folder that this user can write to.",
                    e);
        }
        String message = "The data dir " + directory
                + " is in use by another Keyward process. Stop that one, or choose another data dir.";
        throw new UncheckedIOException(message, new IOException(message));
    }

    /**
     * Closes a file or folder to all but its owner. False if that is not this user's to do, as with a volume that belongs
     * to root and is writable by a group.
     */
    public static boolean makePrivate(Path path) {
        if (!path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            return true;
        }
        try {
            Files.setPosixFilePermissions(
                    path, PosixFilePermissions.fromString(Files.isDirectory(path) ? "rwx------" : "rw-------"));
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Tells this folder from a copy of it, whose original may still be in use. */
    public String identity() throws IOException {
        return file.getFileSystem().supportedFileAttributeViews().contains("unix")
                ? Files.getAttribute(file, "unix:ino").toString()
                : Files.getAttribute(file, "creationTime").toString();
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            HELD.remove(file);
        }
    }

    private static @Nullable DirectoryLock tryLock(Path file) throws IOException {
        if (!HELD.add(file)) {
            return null;
        }
        DirectoryLock lock = null;
        try {
            FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            // Before the lock is taken, since a change of mode may open and close the file.
            makePrivate(file);
            if (channel.tryLock() == null) {
                channel.close();
            } else {
                lock = new DirectoryLock(file, channel);
            }
            return lock;
        } finally {
            if (lock == null) {
                HELD.remove(file);
            }
        }
    }
}

package dev.keyward.kafka.embedded;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches the room on the embedded broker's disk. It keeps some of it in a file, and gives that up when the rest is
 * gone, so that revocations can be stored also after something else has filled the disk. It does so a quarter at a time,
 * since whatever fills the disk takes the first with it.
 */
public final class DiskReserve {
    private static final Logger LOG = LoggerFactory.getLogger(DiskReserve.class);
    private static final long MIB = 1 << 20;
    private static final int BLOCK_BYTES = 64 * 1024;

    /** What the disk has room for. */
    public enum Room {
        ENOUGH,
        /** For what takes access away. */
        LOW,
        /** For no write, but for the announcements that keep checks going. */
        FULL,
        /** For nothing: the broker must not run. */
        NONE
    }

    private final Path file;
    private final LongSupplier freeBytes;
    private final long reserveBytes;
    private final long lowBytes;
    private volatile Room room = Room.ENOUGH;
    private volatile long lastFreeBytes;

    /** Watches the disk of an existing folder. */
    public static DiskReserve of(Path directory) {
        return new DiskReserve(directory, directory.toFile().getTotalSpace(), directory.toFile()::getUsableSpace);
    }

    /** Watches a disk of this size. The bounds of a small one are shares of it. */
    public DiskReserve(Path directory, long totalBytes, LongSupplier freeBytes) {
        this.file = directory.resolve("disk-reserve");
        this.freeBytes = freeBytes;
        // A file system that tells no size gets bounds of 0, which nothing falls below.
        this.reserveBytes = Math.min(32 * MIB, totalBytes / 8);
        this.lowBytes = Math.min(256 * MIB, totalBytes / 4);
        measure();
    }

    public Room room() {
        return room;
    }

    /** At the last measurement, without the reserve. */
    public long freeBytes() {
        return lastFreeBytes;
    }

    /** Below this, there is only room for what takes access away. */
    public long lowBytes() {
        return lowBytes;
    }

    /** Measures, and gives up the reserve if it is needed. */
    synchronized void measure() {
        long free = freeBytes.getAsLong();
        if (free < reserveBytes / 8 && release()) {
            LOG.warn("The disk of {} is full. Part of its reserve is given up, for revocations.", file.getParent());
            free = freeBytes.getAsLong();
        }
        // A worse state ends only with room to spare, so that it does not come and go with each write.
        Room now = roomWith(free);
        if (now.compareTo(room) < 0) {
            Room warily = roomWith(free - free / 8);
            now = warily.compareTo(room) < 0 ? warily : room;
        }
        if (now != room) {
            report(now, free);
        }
        room = now;
        lastFreeBytes = free;
    }

    /** Makes the reserve if it is missing and there is ample room. */
    void replenish() {
        if (lastFreeBytes < lowBytes + 2 * reserveBytes || file.toFile().length() >= reserveBytes) {
            return;
        }
        // Written, and at random: neither a hole nor what a file system can compress would take room.
        byte[] block = new byte[BLOCK_BYTES];
        try (OutputStream out = Files.newOutputStream(file)) {
            PosixFileAttributeView posix = Files.getFileAttributeView(file, PosixFileAttributeView.class);
            if (posix != null) {
                posix.setPermissions(PosixFilePermissions.fromString("rw-------"));
            }
            for (long written = 0; written < reserveBytes; written += block.length) {
                ThreadLocalRandom.current().nextBytes(block);
                out.write(block);
            }
        } catch (IOException e) {
            LOG.debug("Cannot make {}: {}", file, e.getMessage());
        }
    }

    private Room roomWith(long free) {
        if (free >= lowBytes) {
            return Room.ENOUGH;
        }
        return free >= reserveBytes / 8 ? Room.LOW : free >= reserveBytes / 32 ? Room.FULL : Room.NONE;
    }

    private boolean release() {
        long heldBytes = file.toFile().length();
        if (heldBytes == 0) {
            return false;
        }
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.truncate(Math.max(0, heldBytes - reserveBytes / 4));
            return true;
        } catch (IOException e) {
            LOG.debug("Cannot shorten {}: {}", file, e.getMessage());
            return false;
        }
    }

    private void report(Room now, long free) {
        if (now == Room.ENOUGH) {
            LOG.info("The disk of {} has room again, and every write is taken.", file.getParent());
        } else {
            LOG.warn(
                    "The disk of {} has {} MiB free, so {}. Make room: every write is taken from {} MiB.",
                    file.getParent(),
                    free / MIB,
                    now == Room.LOW ? "only revocations are taken" : "no write is taken",
                    (lowBytes + lowBytes / 7) / MIB + 1);
        }
    }
}

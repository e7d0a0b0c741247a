package dev.keyward.registry.archive;

import dev.keyward.schemas.codec.Json;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;

/** Writes {@link BackupFormat} to a file that only its user can read, and that gets its name once it is whole. */
final class BackupWriter implements AutoCloseable {
    private static final int BUFFER_BYTES = 256 * 1024;

    private final Path partial;
    private final FileChannel channel;
    private final OutputStream file;
    private final OutputStream out;
    private final RunningHash hash = new RunningHash();
    private long events;
    private long usage;

    BackupWriter(Path target, Instant takenAt) throws IOException {
        Path folder = Objects.requireNonNull(target.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            throw new ArchiveException("The folder " + folder + " does not exist.");
        }
        partial = Files.createTempFile(folder, "keyward-backup", ".partial");
        partial.toFile().deleteOnExit();
        channel = FileChannel.open(partial, StandardOpenOption.WRITE);
        OutputStream plain = Channels.newOutputStream(channel);
        file = target.toString().endsWith(".gz") ? new GZIPOutputStream(plain, BUFFER_BYTES) : plain;
        out = new BufferedOutputStream(file, BUFFER_BYTES);
        line(Json.bytes(new BackupFormat.Opening(BackupFormat.VERSION, takenAt)));
    }

    void event(byte[] stored) {
        events++;
        line(stored);
    }

    void usage(byte[] total) {
        usage++;
        line(BackupFormat.Part.USAGE.line(total));
    }

    void spent(byte[] total) {
        line(BackupFormat.Part.SPENT.line(total));
    }

    void webhook(WebhookPlaces.Place place) {
        line(BackupFormat.Part.WEBHOOK.line(WebhookPlaces.CODEC.encode(place)));
    }

    void counts(byte[] batch) {
        line(BackupFormat.Part.COUNTS.line(batch));
    }

    BackupFormat.Totals finish(Path target) throws IOException {
        BackupFormat.Totals totals = new BackupFormat.Totals(events, usage, hash.finish());
        line(Json.bytes(new BackupFormat.Closing(totals)));
        out.flush();
        if (file instanceof GZIPOutputStream zipped) {
            zipped.finish();
        }
        channel.force(true);
        out.close();
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        return totals;
    }

    @Override
    public void close() throws IOException {
        channel.close();
        Files.deleteIfExists(partial);
    }

    private void line(byte[] text) {
        hash.addLine(text);
        try {
            out.write(text);
            out.write('\n');
        } catch (IOException e) {
            throw new ArchiveException("Cannot write to " + partial.getParent() + ": " + e.getMessage());
        }
    }
}

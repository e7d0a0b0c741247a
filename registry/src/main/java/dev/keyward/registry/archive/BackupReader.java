package dev.keyward.registry.archive;

import dev.keyward.kafka.cluster.Topic;
import dev.keyward.registry.archive.BackupFormat.Part;
import dev.keyward.registry.archive.audit.HistoryFault;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads {@link BackupFormat}. A byte-order mark, CRLF and empty lines, which a transfer may add, change nothing. */
final class BackupReader implements AutoCloseable {
    private static final int MAX_LINE_BYTES = 2 * Topic.MAX_RECORD_BYTES;
    private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    private final Path file;
    private final RunningHash hash = new RunningHash();
    private final byte[] buffer = new byte[256 * 1024];
    private final List<byte[]> webhookPlaces = new ArrayList<>();
    private final Instant takenAt;
    private InputStream in;
    private int position;
    private int limit;
    private long lineFeeds;
    private long lineNumber;
    private BackupFormat.@Nullable Totals totals;

    BackupReader(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new ArchiveException(file + " is a folder. Name the file that 'keyward backup' wrote.");
        }
        this.file = file;
        this.in = Files.newInputStream(file);
        try {
            this.takenAt = readOpening();
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    Instant takenAt() {
        return takenAt;
    }

    /** Where the record that is being handed over lies. */
    String place() {
        return "line " + lineNumber;
    }

    /** What the closing record says, once {@link #read} has found no fault. */
    BackupFormat.Totals totals() {
        return Objects.requireNonNull(totals);
    }

    /** As the other, for the events alone. */
    Optional<HistoryFault> read(Consumer<byte[]> onEvent) throws IOException {
        return read(onEvent, usage -> {}, spent -> {}, counts -> {});
    }

    /** The stored {@link WebhookPlaces} that {@link #read} came by. */
    List<byte[]> webhookPlaces() {
        return webhookPlaces;
    }

    /** Hands over every record, and then says what is wrong with the file as a whole, if anything is. */
    Optional<HistoryFault> read(
            Consumer<byte[]> onEvent, Consumer<byte[]> onUsage, Consumer<byte[]> onSpent, Consumer<byte[]> onCounts)
            throws IOException {
        long events = 0;
        long usage = 0;
        try {
            for (byte[] line = nextLine(); line != null; line = nextLine()) {
                if (BackupFormat.isClosing(line)) {
                    return conclude(line, new BackupFormat.Totals(events, usage, hash.finish()));
                }
                hash.addLine(line);
                if (Part.WEBHOOK.starts(line)) {
                    webhookPlaces.add(Part.WEBHOOK.recordIn(line));
                } else if (Part.USAGE.starts(line)) {
                    usage++;
                    onUsage.accept(Part.USAGE.recordIn(line));
                } else if (Part.SPENT.starts(line)) {
                    onSpent.accept(Part.SPENT.recordIn(line));
                } else if (Part.COUNTS.starts(line)) {
                    onCounts.accept(Part.COUNTS.recordIn(line));
                } else {
                    events++;
                    onEvent.accept(line);
                }
            }
        } catch (EOFException e) {
            return cutShort();
        } catch (ZipException e) {
            return damaged("is damaged: it cannot be unpacked past " + place());
        }
        return cutShort();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private Instant readOpening() throws IOException {
        BackupFormat.Opening opening;
        try {
            PushbackInputStream start = new PushbackInputStream(in, BYTE_ORDER_MARK.length);
            byte[] first = start.readNBytes(BYTE_ORDER_MARK.length);
            if (!Arrays.equals(first, BYTE_ORDER_MARK)) {
                start.unread(first);
            }
            in = first.length > 1 && first[0] == 0x1F && first[1] == (byte) 0x8B
                    ? new GZIPInputStream(start, buffer.length)
                    : start;
            byte[] line = Objects.requireNonNullElse(nextLine(), new byte[0]);
            hash.addLine(line);
            opening = Json.read(line, BackupFormat.Opening.class);
        } catch (UnreadableRecordException | EOFException | ZipException e) {
            throw new ArchiveException(
                    file + " does not start as a backup does. Use a file that 'keyward backup' wrote;"
                            + " an export of events lacks the digests.");
        }
        if (opening.keywardBackup() != BackupFormat.VERSION) {
            throw new ArchiveException(file + " has format " + opening.keywardBackup()
                    + ", and this release reads format " + BackupFormat.VERSION + ". Use a newer release.");
        }
        return opening.takenAt();
    }

    private Optional<HistoryFault> conclude(byte[] line, BackupFormat.Totals found) throws IOException {
        BackupFormat.Totals stated;
        try {
            stated = Json.read(line, BackupFormat.Closing.class).end();
        } catch (UnreadableRecordException e) {
            return damaged("is cut short or edited: its closing record, at " + place() + ", cannot be read");
        }
        if (stated.events() != found.events() || stated.usage() != found.usage()) {
            return damaged("was edited: it has " + found.events() + " events and " + found.usage()
                    + " usage records, and its closing record counts " + stated.events() + " and " + stated.usage());
        } else if (!stated.equals(found)) {
            return damaged("was edited: it does not have the hash that its closing record gives");
        } else if (nextLine() != null) {
            return damaged("was edited: " + place() + " comes after its closing record");
        }
        totals = stated;
        return Optional.empty();
    }

    private Optional<HistoryFault> cutShort() {
        return damaged("is cut short: it ends at " + place() + ", with no closing record");
    }

    private Optional<HistoryFault> damaged(String problem) {
        return Optional.of(HistoryFault.of(HistoryFault.Kind.FILE_DAMAGED, file + " " + problem + "."));
    }

    /** The next line that is not empty. One that no record could fill comes in pieces. */
    private byte @Nullable [] nextLine() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream(1024);
        while (position < limit || fill()) {
            int start = position;
            while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            line.write(buffer, start, position - start);
            if (position < limit ? line.size() > 0 : line.size() > MAX_LINE_BYTES) {
                return numbered(line);
            } else if (position < limit && buffer[position++] == '\n') {
                lineFeeds++;
            }
        }
        return line.size() == 0 ? null : numbered(line);
    }

    private byte[] numbered(ByteArrayOutputStream line) {
        lineNumber = lineFeeds + 1;
        return line.toByteArray();
    }

    private boolean fill() throws IOException {
        position = 0;
        limit = in.read(buffer);
        return limit > 0;
    }
}

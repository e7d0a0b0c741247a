package dev.keyward.cli.importing.upload;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.schemas.keys.Digest;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds a file's entries on disk until the last is read, because any row may overturn an earlier one. It holds no plain
 * secret, and only its user can read it.
 *
 * <p>To find the entries that share a secret without holding a digest for each in memory, every entry links to the one
 * before it in its hash bucket, and the buckets are walked one at a time.
 *
 * <pre>
 * duplicate (8) | previous in bucket (8) | digest (32) | number (4) | line (8) | kind (1) | has digest (1) | length (4) | content
 * </pre>
 */
public final class RowSpool implements AutoCloseable {
    private static final int HEAD_BYTES = 66;
    private static final int BUCKETS = 1 << 16;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final long NONE = -1;
    private static final List<SpooledRow.Kind> KINDS = List.of(SpooledRow.Kind.values());

    /** Takes an entry, and the one with its secret that it has to be held against. */
    public interface Reader {
        void accept(SpooledRow entry, @Nullable SpooledRow duplicate);
    }

    private final FileChannel file;
    private final OutputStream out;
    private final long[] lastInBucket = new long[BUCKETS];
    private long size;

    public RowSpool() {
        try {
            file = FileChannel.open(Files.createTempFile("keyward-import", null), READ, WRITE, DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure(e);
        }
        out = new BufferedOutputStream(Channels.newOutputStream(file), BUFFER_BYTES);
        Arrays.fill(lastInBucket, NONE);
    }

    public void add(SpooledRow entry) {
        Digest digest = entry.digest();
        long previous = NONE;
        if (digest != null) {
            int bucket = digest.hashCode() & (BUCKETS - 1);
            previous = lastInBucket[bucket];
            lastInBucket[bucket] = size;
        }
        try {
            out.write(ByteBuffer.allocate(HEAD_BYTES)
                    .putLong(NONE)
                    .putLong(previous)
                    .put(digest == null ? new byte[Digest.BYTES] : digest.toBytes())
                    .putInt(entry.number())
                    .putLong(entry.line())
                    .put((byte) KINDS.indexOf(entry.kind()))
                    .put((byte) (digest == null ? 0 : 1))
                    .putInt(entry.content().length)
                    .array());
            out.write(entry.content());
        } catch (IOException e) {
            throw failure(e);
        }
        size += HEAD_BYTES + entry.content().length;
    }

    /** Gives every entry, in order. None may be added after this. */
    public void replay(Reader reader) {
        try {
            out.flush();
            for (long last : lastInBucket) {
                linkDuplicates(last);
            }
            InputStream in = new BufferedInputStream(Channels.newInputStream(file.position(0)), BUFFER_BYTES);
            for (long at = 0; at < size; ) {
                ByteBuffer head = ByteBuffer.wrap(in.readNBytes(HEAD_BYTES));
                SpooledRow entry = entry(head, in.readNBytes(length(head)));
                long duplicate = head.getLong(0);
                reader.accept(entry, duplicate == NONE ? null : entryAt(duplicate));
                at += HEAD_BYTES + entry.content().length;
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void linkDuplicates(long last) throws IOException {
        Map<Digest, List<Long>> places = new HashMap<>();
        for (long at = last; at != NONE; ) {
            ByteBuffer head = read(at, HEAD_BYTES);
            places.computeIfAbsent(digest(head), none -> new ArrayList<>(1)).add(at);
            at = head.getLong(8);
        }
        for (List<Long> newestFirst : places.values()) {
            if (newestFirst.size() > 1) {
                link(newestFirst);
            }
        }
    }

    /** An entry's duplicate is one that contradicts it if there is any, and otherwise the first with its secret. */
    private void link(List<Long> newestFirst) throws IOException {
        long firstAt = newestFirst.get(newestFirst.size() - 1);
        SpooledRow first = entryAt(firstAt);
        long rivalAt = NONE;
        List<Long> agreeing = new ArrayList<>();
        for (long at : newestFirst.subList(0, newestFirst.size() - 1)) {
            if (DuplicateSecrets.contradict(first, entryAt(at))) {
                rivalAt = at;
                setDuplicate(at, firstAt);
            } else {
                agreeing.add(at);
            }
        }
        setDuplicate(firstAt, rivalAt);
        for (long at : agreeing) {
            setDuplicate(at, rivalAt == NONE ? firstAt : rivalAt);
        }
    }

    private void setDuplicate(long at, long duplicate) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES).putLong(0, duplicate);
        while (bytes.hasRemaining()) {
            file.write(bytes, at + bytes.position());
        }
    }

    private SpooledRow entryAt(long at) throws IOException {
        ByteBuffer head = read(at, HEAD_BYTES);
        return entry(head, read(at + HEAD_BYTES, length(head)).array());
    }

    private ByteBuffer read(long at, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        while (bytes.hasRemaining()) {
            if (file.read(bytes, at + bytes.position()) < 0) {
                throw new EOFException("it was cut short");
            }
        }
        return bytes;
    }

    private static SpooledRow entry(ByteBuffer head, byte[] content) {
        return new SpooledRow(
                head.getInt(48),
                head.getLong(52),
                KINDS.get(head.get(60)),
                head.get(61) == 0 ? null : digest(head),
                content);
    }

    private static Digest digest(ByteBuffer head) {
        return new Digest(head.getLong(16), head.getLong(24), head.getLong(32), head.getLong(40));
    }

    private static int length(ByteBuffer head) {
        return head.getInt(62);
    }

    private static CommandFailure failure(IOException cause) {
        return new CommandFailure(
                "The import cannot keep its temporary file in " + System.getProperty("java.io.tmpdir") + " ("
                        + cause.getMessage()
                        + "). Make room there, or name another folder with java -Djava.io.tmpdir=FOLDER.",
                cause);
    }
}

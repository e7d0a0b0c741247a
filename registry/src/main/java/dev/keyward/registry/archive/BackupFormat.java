package dev.keyward.registry.archive;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Digest;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;

/**
 * A backup is JSON Lines, gzipped or not.
 *
 * <pre>
 * {"keywardBackup":1,"takenAt":"..."}
 * {"specversion":"1.0",...}                            each event as stored, oldest first
 * {"usage":{...}}                                      each record of usage-totals
 * {"spent":{...}}                                      what was spent from each balance
 * {"webhook":{...}}                                    how far each webhook has come
 * {"counts":{...}}                                     each batch of the counts of long limits
 * {"end":{"events":2,"usage":1,"sha256":"..."}}        the hash is of all lines before it, each with its line feed
 * </pre>
 */
final class BackupFormat {
    static final int VERSION = 1;

    record Opening(long keywardBackup, Instant takenAt) {}

    record Totals(long events, long usage, Digest sha256) {}

    record Closing(Totals end) {}

    /** The kinds of line that wrap a record other than an event. */
    enum Part {
        USAGE,
        SPENT,
        WEBHOOK,
        COUNTS;

        @SuppressWarnings("ImmutableEnumChecker") // It is never handed out.
        private final byte[] start = ("{\"" + name().toLowerCase(Locale.ROOT) + "\":").getBytes(US_ASCII);

        byte[] line(byte[] record) {
            return new ByteWriter().raw(start).raw(record).tag('}').toBytes();
        }

        boolean starts(byte[] line) {
            return Arrays.mismatch(line, start) == start.length;
        }

        byte[] recordIn(byte[] line) {
            return Arrays.copyOfRange(line, start.length, line.length - 1);
        }
    }

    private static final byte[] CLOSING_START = "{\"end\":".getBytes(US_ASCII);

    private BackupFormat() {}

    static boolean isClosing(byte[] line) {
        return Arrays.mismatch(line, CLOSING_START) == CLOSING_START.length;
    }
}

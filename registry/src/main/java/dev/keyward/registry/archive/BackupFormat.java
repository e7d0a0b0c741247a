package dev.keyward.registry.archive;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Digest;
import java.time.Instant;
import java.util.Arrays;

/**
 * A backup is JSON Lines, gzipped or not.
 *
 * <pre>
 * {"keywardBackup":1,"takenAt":"..."}
 * {"specversion":"1.0",...}                            each event as stored, oldest first
 * {"usage":{...}}                                      each record of usage-totals
 * {"spent":{...}}                                      what was spent from each balance
 * {"webhook":{...}}                                    how far each webhook has come
 * {"end":{"events":2,"usage":1,"sha256":"..."}}        the hash is of all lines before it, each with its line feed
 * </pre>
 */
final class BackupFormat {
    static final int VERSION = 1;

    record Opening(long keywardBackup, Instant takenAt) {}

    record Totals(long events, long usage, Digest sha256) {}

    record Closing(Totals end) {}

    private static final byte[] USAGE_START = "{\"usage\":".getBytes(US_ASCII);
    private static final byte[] SPENT_START = "{\"spent\":".getBytes(US_ASCII);
    private static final byte[] WEBHOOK_START = "{\"webhook\":".getBytes(US_ASCII);
    private static final byte[] CLOSING_START = "{\"end\":".getBytes(US_ASCII);

    private BackupFormat() {}

    static byte[] usageLine(byte[] total) {
        return new ByteWriter().raw(USAGE_START).raw(total).tag('}').toBytes();
    }

    static boolean isUsage(byte[] line) {
        return Arrays.mismatch(line, USAGE_START) == USAGE_START.length;
    }

    static byte[] usageOf(byte[] line) {
        return Arrays.copyOfRange(line, USAGE_START.length, line.length - 1);
    }

    static byte[] spentLine(byte[] total) {
        return new ByteWriter().raw(SPENT_START).raw(total).tag('}').toBytes();
    }

    static boolean isSpent(byte[] line) {
        return Arrays.mismatch(line, SPENT_START) == SPENT_START.length;
    }

    static byte[] spentOf(byte[] line) {
        return Arrays.copyOfRange(line, SPENT_START.length, line.length - 1);
    }

    static byte[] webhookLine(byte[] place) {
        return new ByteWriter().raw(WEBHOOK_START).raw(place).tag('}').toBytes();
    }

    static boolean isWebhook(byte[] line) {
        return Arrays.mismatch(line, WEBHOOK_START) == WEBHOOK_START.length;
    }

    static byte[] webhookOf(byte[] line) {
        return Arrays.copyOfRange(line, WEBHOOK_START.length, line.length - 1);
    }

    static boolean isClosing(byte[] line) {
        return Arrays.mismatch(line, CLOSING_START) == CLOSING_START.length;
    }
}

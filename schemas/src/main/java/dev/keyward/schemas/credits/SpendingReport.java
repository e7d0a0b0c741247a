package dev.keyward.schemas.credits;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code spending} topic: what one run of a verifier has charged since its last report. One with no
 * charges says that the run is there.
 *
 * <pre>
 * version(1) run number isLast(1) charges          charge: account epoch amount
 * </pre>
 *
 * @param number from 1. A run sends a report, unchanged, until it is acknowledged, and only then the next. So a number
 *     that is not above the run's last one is a repeat, which every reader skips
 * @param isLast the run has stopped
 * @param charges at most one for each account
 */
public record SpendingReport(String run, long number, boolean isLast, List<Charge> charges) {
    private static final int VERSION = 2;

    /** {@code account} is the stored form of an {@link AccountId}. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Charge(byte[] account, long epoch, long amount) {}

    public byte[] encode() {
        return new ByteWriter()
                .tag(VERSION)
                .text(run)
                .varint(number)
                .tag(isLast ? 1 : 0)
                .list(
                        charges,
                        (out, charge) -> out.varint(charge.account().length)
                                .raw(charge.account())
                                .varint(charge.epoch())
                                .varint(charge.amount()))
                .toBytes();
    }

    /** Reads a report, or throws {@link UnreadableRecordException}. */
    public static SpendingReport decode(byte @Nullable [] stored) {
        if (stored == null) {
            throw new UnreadableRecordException("the SpendingReport has no value");
        }
        ByteReader in = new ByteReader(stored);
        UnreadableRecordException.requireVersion("SpendingReport", in.tag(), VERSION);
        SpendingReport report = new SpendingReport(
                in.text(), in.varint(), in.tag() != 0, in.list(charge -> readCharge(charge, stored)));
        in.requireEnd();
        return report;
    }

    private static Charge readCharge(ByteReader in, byte[] stored) {
        long length = in.varint();
        int at = in.skip(length);
        byte[] account = Arrays.copyOfRange(stored, at, at + (int) length);
        if (!SpendingTotals.isOfAccount(account)) {
            throw new UnreadableRecordException("the SpendingReport names no account");
        }
        return new Charge(account, in.varint(), in.varint());
    }
}

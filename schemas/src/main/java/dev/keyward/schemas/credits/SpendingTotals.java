package dev.keyward.schemas.credits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the {@code spending} topic adds up to, so that a reader need not start at its beginning, which expires.
 *
 * <pre>
 * key            value
 * AccountId      version(1) epoch amount next       {@link AccountTotal}
 * 'R' run        version(1) number next millis      {@link RunProgress}
 * </pre>
 *
 * A report's totals are written before its run's progress. So whoever has read them in order goes on in the topic from
 * the highest {@code next} of any run, and there passes over what a total already holds.
 */
public final class SpendingTotals {
    private static final int VERSION = 2;
    private static final int RUN = 'R';

    /** A run that spends nothing moves the position this often. */
    private static final long IDLE_PROGRESS_MILLIS = 60_000;

    /** An account's spending in the reports below the offset {@code next}. */
    public record AccountTotal(Spent spent, long next) {
        public byte[] encode() {
            return new ByteWriter()
                    .tag(VERSION)
                    .varint(spent.epoch())
                    .varint(spent.amount())
                    .varint(next)
                    .toBytes();
        }

        public static AccountTotal decode(byte[] stored) {
            ByteReader in = open(stored);
            return new AccountTotal(new Spent(in.varint(), in.varint()), in.varint());
        }
    }

    /** A run's last report with charges, or a later one: its number, the offset after it, and when it was added up. */
    public record RunProgress(long number, long next, long millis) {
        public byte[] encode() {
            return new ByteWriter()
                    .tag(VERSION)
                    .varint(number)
                    .varint(next)
                    .varint(millis)
                    .toBytes();
        }

        public static RunProgress decode(byte[] stored) {
            ByteReader in = open(stored);
            return new RunProgress(in.varint(), in.varint(), in.varint());
        }
    }

    private SpendingTotals() {}

    public static byte[] runKey(String run) {
        return new ByteWriter().tag(RUN).raw(run.getBytes(UTF_8)).toBytes();
    }

    public static String runOf(byte[] runKey) {
        return new String(runKey, 1, runKey.length - 1, UTF_8);
    }

    /** Whether a key is an account's, and not a run's. */
    public static boolean isOfAccount(byte[] key) {
        return key.length > 0 && key[0] != RUN;
    }

    /** Adds the report at an offset to a store of totals. Adding it again, or a repeat of it, changes nothing. */
    public static void add(
            SpendingReport report,
            long offset,
            long nowMillis,
            Function<byte[], byte @Nullable []> get,
            BiConsumer<byte[], byte[]> put) {
        byte[] runKey = runKey(report.run());
        byte[] known = get.apply(runKey);
        RunProgress before = known == null ? new RunProgress(0, 0, 0) : RunProgress.decode(known);
        if (report.number() <= before.number()
                || (report.charges().isEmpty()
                        && known != null
                        && nowMillis - before.millis() < IDLE_PROGRESS_MILLIS)) {
            return;
        }
        for (SpendingReport.Charge charge : report.charges()) {
            byte[] stored = get.apply(charge.account());
            AccountTotal total = stored == null ? new AccountTotal(Spent.NOTHING, 0) : AccountTotal.decode(stored);
            if (offset >= total.next()) {
                put.accept(
                        charge.account(),
                        new AccountTotal(total.spent().plus(charge.epoch(), charge.amount()), offset + 1).encode());
            }
        }
        put.accept(runKey, new RunProgress(report.number(), offset + 1, nowMillis).encode());
    }

    private static ByteReader open(byte[] stored) {
        ByteReader in = new ByteReader(stored);
        UnreadableRecordException.requireVersion("total of spending", in.tag(), VERSION);
        return in;
    }
}

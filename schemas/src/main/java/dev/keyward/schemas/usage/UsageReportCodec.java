package dev.keyward.schemas.usage;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.errors.CheckCode;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stored forms of a {@link UsageReport}: JSON at the first format level, and from the second a quarter of that.
 *
 * <pre>
 * version(1) verifier entries
 *
 * entry    space keyId hour lastUsedAt counts      keyId is empty for none; hour is in hours since the epoch
 * count    outcome checks                          lastUsedAt is 0 for none, else 1 + milliseconds into the hour
 * </pre>
 *
 * A space or an outcome is a number: its place among the report's names so far. A new name follows its number.
 * For a login, keyId is {@link HourlyUsage#caller}. A cost is a count whose outcome is named {@code cost}.
 */
public final class UsageReportCodec {
    private static final int VERSION = 2;
    private static final String COST = "cost";
    private static final long HOUR_MILLIS = 3_600_000;

    private UsageReportCodec() {}

    /** Each entry's last use must lie in its hour. */
    public static byte[] encode(UsageReport report, int formatLevel) {
        if (formatLevel == FormatLevel.FIRST) {
            return UsageReport.CODEC.encode(report);
        }
        List<String> names = new ArrayList<>();
        return new ByteWriter()
                .tag(VERSION)
                .text(report.verifier())
                .list(report.entries(), (out, entry) -> write(out, entry, names))
                .toBytes();
    }

    /** Reads either form, or throws {@link UnreadableRecordException}. */
    public static UsageReport decode(byte @Nullable [] stored) {
        if (stored == null || stored.length == 0 || stored[0] == '{') {
            return UsageReport.CODEC.decode(stored);
        }
        ByteReader in = new ByteReader(stored);
        UnreadableRecordException.requireVersion("UsageReport", in.tag(), VERSION);
        List<String> names = new ArrayList<>();
        try {
            UsageReport report = new UsageReport(in.text(), in.list(entry -> read(entry, names)));
            in.requireEnd();
            return report;
        } catch (IllegalArgumentException | IndexOutOfBoundsException | DateTimeException | ArithmeticException e) {
            throw new UnreadableRecordException("the UsageReport holds a value out of range");
        }
    }

    private static void write(ByteWriter out, HourlyUsage entry, List<String> names) {
        long hourMillis = entry.hour().toEpochMilli();
        writeName(out, entry.space(), names);
        out.text(entry.caller())
                .varint(hourMillis / HOUR_MILLIS)
                .varint(entry.lastUsedAt() == null ? 0 : 1 + entry.lastUsedAt().toEpochMilli() - hourMillis)
                .varint(entry.counts().size() + (entry.cost() == null ? 0 : 1));
        if (entry.cost() != null) {
            writeName(out, COST, names);
            out.varint(entry.cost());
        }
        entry.counts().forEach((outcome, checks) -> {
            writeName(out, outcome.name(), names);
            out.varint(checks);
        });
    }

    private static HourlyUsage read(ByteReader in, List<String> names) {
        String space = readName(in, names);
        String caller = in.text();
        Instant hour = Instant.ofEpochMilli(Math.multiplyExact(in.varint(), HOUR_MILLIS));
        long used = in.varint();
        Map<CheckCode, Long> counts = new EnumMap<>(CheckCode.class);
        Long cost = null;
        for (long left = in.varint(); left > 0; left--) {
            String name = readName(in, names);
            if (name.equals(COST)) {
                cost = in.varint();
            } else {
                counts.put(CheckCode.valueOf(name), in.varint());
            }
        }
        return HourlyUsage.of(space, caller, hour, counts, used == 0 ? null : hour.plusMillis(used - 1), cost);
    }

    private static void writeName(ByteWriter out, String name, List<String> names) {
        int number = names.indexOf(name);
        if (number >= 0) {
            out.varint(number);
        } else {
            out.varint(names.size()).text(name);
            names.add(name);
        }
    }

    private static String readName(ByteReader in, List<String> names) {
        int number = Math.toIntExact(in.varint());
        if (number == names.size()) {
            names.add(in.text());
        }
        return names.get(number);
    }
}

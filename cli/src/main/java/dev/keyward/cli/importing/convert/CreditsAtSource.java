package dev.keyward.cli.importing.convert;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.cli.importing.columns.CellParser;
import dev.keyward.cli.importing.columns.ImportField;
import dev.keyward.cli.importing.columns.Row;
import dev.keyward.schemas.codec.Json;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Carries over a key's remaining uses: as its credits or, if they are refilled, as a limit. */
final class CreditsAtSource {
    private static final Map<Long, String> PERIODS =
            Map.of(Duration.ofDays(1).toSeconds(), "day", Duration.ofDays(7).toSeconds(), "week");

    private CreditsAtSource() {}

    static void carry(Row row, ObjectNode key, Consumer<RowNote> notes) {

        BigDecimal remaining = CellParser.number(row, ImportField.CREDITS)
                .or(() -> CellParser.number(row, ImportField.REMAINING))
                .orElse(null);
        if (remaining == null) {
            return;
        }
        BigInteger refill = CellParser.number(row, ImportField.REFILL_AMOUNT)
                .map(BigDecimal::toBigInteger)
                .orElse(BigInteger.ZERO);
        // better-auth refills only a key that has an interval too. Unkey's table has no such column.
        String interval = row.text(ImportField.REFILL_INTERVAL)
                .filter(text -> !CellParser.isNo(text))
                .orElse("");
        if (refill.signum() > 0 && !(interval.isEmpty() && row.layout().has(ImportField.REFILL_INTERVAL))) {
            ObjectNode limit = Json.object().put("limit", refill);
            if (addPeriod(row, interval.toLowerCase(Locale.ROOT), limit)
                    && (!key.has("limits") || key.get("limits").isArray())) {
                key.withArrayProperty("limits").add(limit);
                notes.accept(RowNote.REFILL_AS_LIMIT);
                return;
            }
            notes.accept(RowNote.REFILL_DROPPED);
        }
        key.put("credits", remaining.max(BigDecimal.ZERO).toBigInteger());
    }

    /** False if no limit resets when the source refills. */
    private static boolean addPeriod(Row row, String interval, ObjectNode limit) {
        if (interval.matches("[1-9]\\d{0,14}(\\.0+)?")) {
            long seconds = new BigDecimal(interval)
                    .movePointLeft(3)
                    .setScale(0, RoundingMode.CEILING)
                    .longValue();
            if (PERIODS.containsKey(seconds)) {
                limit.put("per", PERIODS.get(seconds));
            } else {
                limit.put("windowSeconds", seconds);
            }
            return true;
        }
        // Unkey's table has the day of the month, or null for every day.
        Optional<BigDecimal> day = CellParser.number(row, ImportField.REFILL_DAY);
        boolean daily = interval.equals("daily")
                || (interval.isEmpty() && day.isEmpty() && row.layout().has(ImportField.REFILL_DAY));
        boolean onTheFirst =
                day.filter(number -> number.compareTo(BigDecimal.ONE) == 0).isPresent();
        limit.put("per", daily ? "day" : "month");
        return daily || (onTheFirst && (interval.isEmpty() || interval.equals("monthly")));
    }
}

package dev.keyward.app.importing;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Whether a row's key was in use at its source. */
final class Standing {
    private static final Set<String> IN_USE = Set.of("active", "enabled", "valid", "live", "approved");
    private static final Set<String> PAUSED =
            Set.of("disabled", "inactive", "suspended", "paused", "blocked", "banned", "locked", "deactivated");
    private static final Set<String> GONE = Set.of("revoked", "deleted", "removed");

    private Standing() {}

    static boolean isRevoked(Row row) {
        return isMarked(row, Field.REVOKED) || statuses(row).stream().anyMatch(GONE::contains);
    }

    /** Whether a status says that a key is out of use. */
    static boolean isOutOfUse(String status) {
        String word = status.toLowerCase(Locale.ROOT);
        return PAUSED.contains(word) || GONE.contains(word) || word.equals("expired");
    }

    static boolean isEnabled(Row row, String expiry, Consumer<Note> notes) {
        boolean enabled = !isMarked(row, Field.DISABLED);
        for (JsonNode value : row.values(Field.ENABLED)) {
            enabled &= Cells.yesOrNo(value)
                    .orElseThrow(() -> new BadRow(Field.ENABLED, "must be true or false, yes or no, 1 or 0."));
        }
        for (String status : statuses(row)) {
            if (status.equals("expired")) {
                // Its expiry refuses it if that lies on an earlier day; otherwise the switch has to.
                enabled &= !expiry.isEmpty()
                        && expiry.compareTo(LocalDate.now(ZoneOffset.UTC).toString()) < 0;
            } else if (PAUSED.contains(status)) {
                enabled = false;
            } else if (!IN_USE.contains(status)) {
                throw new BadRow(
                        Field.STATUS,
                        "must be active, disabled, expired, revoked or deleted. If the column is"
                                + " about something else, leave it out with --column status=.");
            }
        }
        return hasUsesLeft(row, notes) && enabled;
    }

    private static boolean hasUsesLeft(Row row, Consumer<Note> notes) {
        Optional<BigDecimal> remaining = Cells.number(row, Field.REMAINING);
        if (remaining.isEmpty()) {
            return true;
        }
        // better-auth refills only a key that has an interval too. Unkey has no such column.
        boolean refills = Cells.number(row, Field.REFILL_AMOUNT)
                        .filter(amount -> amount.signum() > 0)
                        .isPresent()
                && (!row.layout().has(Field.REFILL_INTERVAL) || isMarked(row, Field.REFILL_INTERVAL));
        boolean left = remaining.get().signum() > 0 || refills;
        notes.accept(left ? Note.USES_NOT_COUNTED : Note.SPENT);
        return left;
    }

    private static List<String> statuses(Row row) {
        return row.values(Field.STATUS).stream()
                .map(value -> value.asText().toLowerCase(Locale.ROOT))
                .toList();
    }

    /** Anything but a plain "no" is a mark: a time, a name, a reason. */
    private static boolean isMarked(Row row, Field field) {
        return row.values(field).stream()
                .map(JsonNode::asText)
                .anyMatch(text -> !Cells.isNo(text) && !Moments.isNever(text));
    }
}

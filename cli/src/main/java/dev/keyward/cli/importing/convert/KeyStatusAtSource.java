package dev.keyward.cli.importing.convert;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.importing.columns.BadRowException;
import dev.keyward.cli.importing.columns.CellParser;
import dev.keyward.cli.importing.columns.DateParser;
import dev.keyward.cli.importing.columns.ImportField;
import dev.keyward.cli.importing.columns.Row;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Whether a row's key was in use at its source. */
public final class KeyStatusAtSource {
    private static final Set<String> IN_USE = Set.of("active", "enabled", "valid", "live", "approved");
    private static final Set<String> PAUSED =
            Set.of("disabled", "inactive", "suspended", "paused", "blocked", "banned", "locked", "deactivated");
    private static final Set<String> GONE = Set.of("revoked", "deleted", "removed");

    private KeyStatusAtSource() {}

    public static boolean isRevoked(Row row) {
        return isMarked(row, ImportField.REVOKED) || statuses(row).stream().anyMatch(GONE::contains);
    }

    /** Whether a status says that a key is out of use. */
    public static boolean isOutOfUse(String status) {
        String word = status.toLowerCase(Locale.ROOT);
        return PAUSED.contains(word) || GONE.contains(word) || word.equals("expired");
    }

    static boolean isEnabled(Row row, String expiry) {
        boolean enabled = !isMarked(row, ImportField.DISABLED);
        for (JsonNode value : row.values(ImportField.ENABLED)) {
            enabled &= CellParser.yesOrNo(value)
                    .orElseThrow(() ->
                            new BadRowException(ImportField.ENABLED, "must be true or false, yes or no, 1 or 0."));
        }
        for (String status : statuses(row)) {
            if (status.equals("expired")) {
                // Its expiry refuses it if that lies on an earlier day; otherwise the switch has to.
                enabled &= !expiry.isEmpty()
                        && expiry.compareTo(LocalDate.now(ZoneOffset.UTC).toString()) < 0;
            } else if (PAUSED.contains(status)) {
                enabled = false;
            } else if (!IN_USE.contains(status)) {
                throw new BadRowException(
                        ImportField.STATUS,
                        "must be active, disabled, expired, revoked or deleted. If the column is"
                                + " about something else, leave it out with --column status=.");
            }
        }
        return enabled;
    }

    private static List<String> statuses(Row row) {
        return row.values(ImportField.STATUS).stream()
                .map(value -> value.asText().toLowerCase(Locale.ROOT))
                .toList();
    }

    /** Anything but a plain "no" is a mark: a time, a name, a reason. */
    private static boolean isMarked(Row row, ImportField field) {
        return row.values(field).stream()
                .map(JsonNode::asText)
                .anyMatch(text -> !CellParser.isNo(text) && !DateParser.isNever(text));
    }
}

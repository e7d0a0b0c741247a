package dev.keyward.cli.importing;

import dev.keyward.cli.importing.columns.ColumnMapping;
import dev.keyward.cli.importing.columns.ImportField;
import dev.keyward.cli.importing.columns.Row;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.schemas.errors.Redaction;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What only the whole file shows. */
final class WholeFileChecks {
    /** A spreadsheet keeps 15 digits of a number, and writes zeros for the rest. */
    private static final Pattern LONG_NUMBER = Pattern.compile("\\d{16,}");

    private static final Pattern CUT_NUMBER = Pattern.compile("\\d{15}0+");

    private final ColumnMapping columns;
    private final Set<ImportField> seen = new HashSet<>();
    private long firstLine;
    private @Nullable String config;
    private long configLine;
    private String configHeading = "";
    private long cutOwnerLine;
    private boolean hasWholeOwner;

    WholeFileChecks(ColumnMapping columns) {
        this.columns = columns;
    }

    void layout(long line, ColumnMapping.Layout layout) {
        firstLine = firstLine == 0 ? line : firstLine;
        seen.addAll(layout.positions().keySet());
    }

    /** Takes a row that is to become a key. */
    void key(long line, Row row, String owner) {
        if (LONG_NUMBER.matcher(owner).matches()) {
            hasWholeOwner |= !CUT_NUMBER.matcher(owner).matches();
            cutOwnerLine = cutOwnerLine == 0 ? line : cutOwnerLine;
        }
        if (row.layout().has(ImportField.CONFIG_ID)) {
            configHeading = row.heading(ImportField.CONFIG_ID);
        }
        // better-auth takes an empty one for this.
        String own = row.text(ImportField.CONFIG_ID).orElse("default");
        if (config == null) {
            config = own;
            configLine = line;
        } else if (!config.equals(own)) {
            throw new CommandFailure(("Line %s: '%s' is '%s', and on line %s it is '%s'. The source keeps such keys"
                            + " apart, and one space would not. Nothing was imported. Export the keys of each by"
                            + " themselves, and import each into its own space with --space.")
                    .formatted(line, configHeading, Redaction.quotable(own), configLine, Redaction.quotable(config)));
        }
    }

    /** Where some rows can name scopes, a row that names none has none. */
    boolean namesScopes() {
        return seen.contains(ImportField.SCOPES) || seen.contains(ImportField.PRESET);
    }

    /** Refuses the file, or returns what to warn of. */
    Optional<String> finish() {
        columns.wanted().forEach((field, heading) -> {
            if (firstLine > 0 && !seen.contains(field)) {
                throw new CommandFailure(("Line %s: neither this row nor any other has the field '%s', which --column"
                                + " names for '%s'. Nothing was imported. Check its spelling.")
                        .formatted(firstLine, Redaction.quotable(heading), field.label()));
            }
        });
        return cutOwnerLine == 0 || hasWholeOwner
                ? Optional.empty()
                : Optional.of("From line " + cutOwnerLine + " on, every owner of over 15 digits ends in zeros. If a"
                        + " spreadsheet rounded them, several owners have become one: export them again, as text.");
    }
}

package dev.keyward.cli.importing.formats;

import dev.keyward.cli.terminal.CommandFailure;
import java.util.List;
import java.util.regex.Pattern;

/** Names a file that is in none of the formats that an import reads. */
final class UnsupportedFormats {
    private static final Pattern DECK = Pattern.compile("(?m)^[\"']?_format_version[\"']?\\s*:");
    private static final Pattern YAML_START = Pattern.compile("---|(- +)?[\\w-]+:( .*)?");
    private static final Pattern YAML_LINE = Pattern.compile("---|(- +)?[\\w-]+:( .*)?|[ -] .*");
    private static final Pattern SQL = Pattern.compile("(?m)^(INSERT INTO|CREATE TABLE) |^COPY .* FROM stdin;");

    private UnsupportedFormats() {}

    /** Throws {@link CommandFailure} if a file that starts like this is no table. */
    static void refuse(String start) {
        List<String> lines = start.lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .limit(60)
                .toList();
        if (DECK.matcher(start).find()) {
            throw deck("YAML");
        } else if (lines.size() > 1
                && YAML_START.matcher(lines.get(0)).matches()
                && lines.stream().allMatch(YAML_LINE.asMatchPredicate())) {
            throw new CommandFailure("Line 1: this is YAML. Convert it to a JSON list with an object for each key.");
        } else if (SQL.matcher(start).find()) {
            throw new CommandFailure("Line 1: this is SQL. Load it into a database, and export the keys as CSV.");
        }
    }

    static CommandFailure deck(String format) {
        return new CommandFailure("Line 1: this is Kong's decK " + format + ", in which plugins may restrict the keys."
                + " Export the keys from Kong's Admin API with curl \"$KONG_ADMIN/key-auths\" > kong.json, and import"
                + " that with --column owner=consumer.id.");
    }
}

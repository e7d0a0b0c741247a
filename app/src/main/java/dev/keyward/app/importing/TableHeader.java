package dev.keyward.app.importing;

import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A line read as the header of a table, and what that says of the other lines. */
record TableHeader(long line, CsvSchema schema, Columns.Layout layout) {
    /** Long, in one piece and with a digit, which hardly any heading or title is, and no date. */
    private static final Pattern SECRET_LIKE =
            Pattern.compile("(?!\\d{4}-\\d\\d-\\d\\d|.*(?i:sha.?256))(?=.*\\d)[^\\s,;|]{16,}");

    private static final Pattern SECRET_HEADING =
            Pattern.compile("(api|access)?(key|token|secret)(hash|value)?|hash|digest");

    int score() {
        return 2 * layout.positions().size() + (layout.hasSecret() ? 1 : 0);
    }

    static boolean looksLikeSecret(String cell) {
        return SECRET_LIKE.matcher(cell).matches();
    }

    /** What a line has where this header puts the secret. */
    List<String> secretCells(List<String> cells) {
        return Stream.concat(layout.of(Field.KEY).stream(), layout.of(Field.SHA256).stream())
                .filter(position -> position < cells.size())
                .map(cells::get)
                .toList();
    }

    /** Whether a line is a whole row with a secret, if its quotes are strays. */
    boolean fitsWithoutQuotes(String line) {
        List<String> cells = Stream.of(
                        line.replace("\"", "").split(Pattern.quote("" + schema.getColumnSeparator()), -1))
                .map(Cells::trim)
                .toList();
        return cells.size() == layout.headings().size()
                && secretCells(cells).stream().anyMatch(TableHeader::looksLikeSecret);
    }

    boolean isRepeatedBy(TableHeader other) {
        return schema.getColumnSeparator() == other.schema.getColumnSeparator()
                && layout.plainHeadings().equals(other.layout.plainHeadings());
    }

    /** Whether a line, which has these cells as a row of this table, is rather the header of another. */
    boolean isRivalledBy(TableHeader other, List<String> cells) {
        // A row's own values may be words such as "active" and "revoked".
        long fields = other.layout.positions().keySet().stream()
                .filter(field -> !field.isMark())
                .count();
        boolean noSecret = secretCells(cells).stream().allMatch(cell -> cell.length() < Secrets.MIN_CHARACTERS);
        return fields >= 2
                || (noSecret
                        && other.layout.headings().stream().noneMatch(TableHeader::looksLikeSecret)
                        && (other.layout.hasSecret()
                                || (other.layout.headings().size() > 1
                                        && other.layout.plainHeadings().stream()
                                                .anyMatch(SECRET_HEADING.asMatchPredicate()))));
    }
}

package dev.keyward.cli.importing.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.keyward.cli.importing.columns.CellParser;
import dev.keyward.cli.importing.columns.ColumnMapping;
import dev.keyward.cli.importing.columns.ImportField;
import dev.keyward.cli.importing.columns.Row;
import dev.keyward.cli.importing.convert.SecretParser;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A line read as the header of a table, and what that says of the other lines. */
record CsvHeader(long line, CsvSchema schema, ColumnMapping.Layout layout) {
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
        return Stream.concat(layout.of(ImportField.KEY).stream(), layout.of(ImportField.SHA256).stream())
                .filter(position -> position < cells.size())
                .map(cells::get)
                .toList();
    }

    /** Whether a line is a whole row with a secret, if its quotes are strays. */
    boolean fitsWithoutQuotes(String line) {
        List<String> cells = Stream.of(
                        line.replace("\"", "").split(Pattern.quote("" + schema.getColumnSeparator()), -1))
                .map(CellParser::trim)
                .toList();
        return cells.size() == layout.headings().size()
                && secretCells(cells).stream().anyMatch(CsvHeader::looksLikeSecret);
    }

    boolean isRepeatedBy(CsvHeader other) {
        return schema.getColumnSeparator() == other.schema.getColumnSeparator()
                && layout.plainHeadings().equals(other.layout.plainHeadings());
    }

    /** Whether a line, which has these cells as a row of this table, is rather the header of another. */
    boolean isRivalledBy(CsvHeader other, List<String> cells) {
        // A row's own values may be words such as "active" and "revoked".
        long fields = other.layout.positions().keySet().stream()
                .filter(field -> !field.isMark())
                .count();
        boolean noSecret = secretCells(cells).stream().allMatch(cell -> cell.length() < SecretParser.MIN_CHARACTERS);
        return fields >= 2
                || (noSecret
                        && other.layout.headings().stream().noneMatch(CsvHeader::looksLikeSecret)
                        && (other.layout.hasSecret()
                                || (other.layout.headings().size() > 1
                                        && other.layout.plainHeadings().stream()
                                                .anyMatch(SECRET_HEADING.asMatchPredicate()))));
    }

    Row rowOf(List<String> cells) {
        return new Row(layout, cells.stream().<JsonNode>map(TextNode::valueOf).toList());
    }
}

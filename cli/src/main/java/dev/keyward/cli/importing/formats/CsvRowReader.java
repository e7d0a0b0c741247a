package dev.keyward.cli.importing.formats;

import dev.keyward.cli.importing.columns.BadRowException;
import dev.keyward.cli.importing.columns.ColumnMapping;
import dev.keyward.cli.importing.columns.Row;
import dev.keyward.cli.importing.columns.UnreadColumn;
import dev.keyward.cli.importing.formats.LineReader.Line;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the rows of CSV and its relatives. */
final class CsvRowReader implements RowReader {

    /** A code fence around pasted text, and the count that psql puts under a table. */
    private static final Pattern DECORATION = Pattern.compile("```\\w*|\\(\\d+ rows?\\)");

    private final LineReader lines;
    private final CsvHeaderFinder headers;
    private final CsvSplitter splitter;

    CsvRowReader(LineReader lines, String separators, ColumnMapping columns) {
        this.lines = lines;
        this.headers = new CsvHeaderFinder(lines, separators, columns);
        this.splitter = new CsvSplitter(lines);
    }

    @Override
    public void readInto(Sink sink) throws IOException {
        CsvHeader header = headers.find(sink);
        ColumnMapping.Layout layout = header.layout();
        int lastUsed = Stream.concat(
                        layout.positions().values().stream().flatMap(List::stream),
                        layout.unread().stream().map(UnreadColumn::position))
                .reduce(0, Math::max);
        int width = layout.headings().size();
        for (Line line = lines.next(); line != null; line = lines.next()) {
            Row row = null;
            try {
                List<String> cells = splitter.readRow(line, header);
                if (isFiller(cells) || headers.isHeader(line, cells, header)) {
                    continue;
                }
                row = header.rowOf(cells);
                // A short row may have lost its expiry or half its secret; a long one has its values in the wrong
                // columns.
                if (cells.size() <= lastUsed || !isBlank(cells.subList(Math.min(width, cells.size()), cells.size()))) {
                    throw new BadRowException(
                            "The row has %s values, and the header has %s. Give each column a value, even an empty one, and put quotes around a value that holds the separator."
                                    .formatted(cells.size(), width));
                }
                sink.row(line.number(), row);
            } catch (BadRowException bad) {
                if (row == null && !line.isTooLong() && headers.isHeader(line, List.of(), header)) {
                    continue;
                }
                sink.unreadable(line.number(), row, String.valueOf(bad.getMessage()));
            }
        }
    }

    private static boolean isFiller(List<String> cells) {
        return isBlank(cells)
                || (cells.size() == 1 && DECORATION.matcher(cells.get(0)).matches());
    }

    private static boolean isBlank(List<String> cells) {
        return cells.stream().allMatch(String::isEmpty);
    }
}

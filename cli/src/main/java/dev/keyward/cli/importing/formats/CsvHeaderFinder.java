package dev.keyward.cli.importing.formats;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.keyward.cli.importing.columns.ColumnMapping;
import dev.keyward.cli.importing.formats.LineReader.Line;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.schemas.errors.Redaction;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the header of a table: the line near the top that names the most fields, which also shows the separator. A
 * second, different header ends the import.
 */
final class CsvHeaderFinder {
    private static final int HEADER_WITHIN_LINES = 50;

    private final LineReader lines;
    private final String separators;
    private final ColumnMapping columns;

    CsvHeaderFinder(LineReader lines, String separators, ColumnMapping columns) {
        this.lines = lines;
        this.separators = separators;
        this.columns = columns;
    }

    /** Reads up to the header, and leaves the lines after it. */
    CsvHeader find(RowReader.Sink sink) throws IOException {
        List<Line> top = new ArrayList<>();
        CsvHeader best = null;
        for (Line line = lines.next(); line != null; line = top.size() < HEADER_WITHIN_LINES ? lines.next() : null) {
            CsvHeader candidate = asHeader(line);
            if (best == null || candidate.score() > best.score()) {
                best = candidate;
            }
            top.add(line);
        }
        CsvHeader header = requireNonNull(best, "an empty file was refused before");
        check(header.layout(), header.line());
        int index = (int) header.line() - 1;
        for (Line above : top.subList(0, index)) {
            passOver(above, header, sink);
        }
        lines.putBack(top.subList(index + 1, top.size()));
        return header;
    }

    /** Whether a line is the header once more. Another header ends the import: its rows would be misread. */
    boolean isHeader(Line line, List<String> cells, CsvHeader header) {
        if (header.secretCells(cells).stream().anyMatch(CsvHeader::looksLikeSecret)) {
            return false;
        }
        CsvHeader other = asHeader(line);
        if (header.isRepeatedBy(other)) {
            return true;
        } else if (header.isRivalledBy(other, cells)) {
            throw new CommandFailure(("Line %s: this is a second header, and differs from the one on line %s. Nothing"
                            + " was imported. Put each export in a file of its own.")
                    .formatted(Math.max(line.number(), header.line()), Math.min(line.number(), header.line())));
        }
        return false;
    }

    /** The line as a header, with the separator that makes the most of it. */
    private CsvHeader asHeader(Line line) {
        CsvHeader best = null;
        for (int i = 0; i < separators.length(); i++) {
            CsvSchema schema = CsvSchema.emptySchema().withColumnSeparator(separators.charAt(i));
            List<String> cells = line.isTooLong() ? null : CsvSplitter.split(line.text(), schema);
            CsvHeader candidate =
                    new CsvHeader(line.number(), schema, columns.layout(cells == null ? List.of() : cells));
            if (best == null || candidate.score() > best.score()) {
                best = candidate;
            }
        }
        return requireNonNull(best);
    }

    /** A title may stand above the header, but no key may be lost there. */
    private void passOver(Line line, CsvHeader header, RowReader.Sink sink) {
        List<String> cells = line.isTooLong() ? null : CsvSplitter.split(line.text(), header.schema());
        if (isHeader(line, cells == null ? List.of() : cells, header) || cells == null) {
            return;
        }
        long values = cells.stream().filter(cell -> !cell.isEmpty()).count();
        if (values >= Math.min(2, header.layout().headings().size())
                && header.secretCells(cells).stream().anyMatch(CsvHeader::looksLikeSecret)) {
            sink.unreadable(
                    line.number(),
                    header.rowOf(cells),
                    "The row stands above the header on line " + header.line() + ". Move the header to the top.");
        } else if (Stream.of(line.text().split("[,;|\t\"]")).anyMatch(CsvHeader::looksLikeSecret)) {
            sink.warn("Line " + line.number() + " stands above the header, and was taken for a title.");
        }
    }

    private void check(ColumnMapping.Layout layout, long line) {
        if (layout.positions().isEmpty()) {
            throw new CommandFailure("No header was found in the first " + HEADER_WITHIN_LINES
                    + " lines. Name the columns above the rows, with 'key' for secrets or 'sha256' for digests, or"
                    + " use --column key=HEADING or --column sha256=HEADING.");
        }
        columns.wanted().forEach((field, heading) -> {
            if (!layout.has(field)) {
                throw new CommandFailure("Line %s: the header has no column '%s', which --column names for '%s'."
                        .formatted(line, Redaction.quotable(heading), field.label()));
            }
        });
        if (!layout.hasSecret()) {
            throw new CommandFailure("Line " + line + ": the header has no 'key' or 'sha256' column. Name the one"
                    + " with secrets by --column key=HEADING, or the one with digests by --column sha256=HEADING.");
        }
        layout.clash().ifPresent(problem -> {
            throw new CommandFailure("Line " + line + ": " + problem);
        });
    }
}

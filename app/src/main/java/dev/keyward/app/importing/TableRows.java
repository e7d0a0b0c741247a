package dev.keyward.app.importing;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.keyward.app.CommandFailure;
import dev.keyward.app.importing.Lines.Line;
import dev.keyward.schemas.errors.Redaction;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * CSV and its relatives. The header is the line near the top that names the most fields, which also shows the
 * separator. A second, different header ends the import. Each row is parsed by itself, so that a stray quote costs its own row and not those after it.
 */
final class TableRows implements Rows {
    private static final int HEADER_WITHIN_LINES = 50;
    private static final int MAX_LINES_PER_ROW = 600;
    private static final CsvFactory CSV =
            CsvFactory.builder().enable(CsvParser.Feature.TRIM_SPACES).build();

    /** A code fence around pasted text, and the count that psql puts under a table. */
    private static final Pattern DECORATION = Pattern.compile("```\\w*|\\(\\d+ rows?\\)");

    private final Lines lines;
    private final String separators;
    private final Columns columns;

    TableRows(Lines lines, String separators, Columns columns) {
        this.lines = lines;
        this.separators = separators;
        this.columns = columns;
    }

    @Override
    public void readInto(Sink sink) throws IOException {
        TableHeader header = findHeader(sink);
        Columns.Layout layout = header.layout();
        int lastUsed = Stream.concat(
                        layout.positions().values().stream().flatMap(List::stream),
                        layout.unread().stream().map(UnreadColumn::position))
                .reduce(0, Math::max);
        int width = layout.headings().size();
        for (Line line = lines.next(); line != null; line = lines.next()) {
            Row row = null;
            try {
                List<String> cells = readRow(line, header);
                if (isFiller(cells) || isHeader(line, cells, header)) {
                    continue;
                }
                row = rowOf(header, cells);
                // A short row may have lost its expiry or half its secret; a long one has its values in the wrong
                // columns.
                if (cells.size() <= lastUsed || !isBlank(cells.subList(Math.min(width, cells.size()), cells.size()))) {
                    throw new BadRow(
                            "The row has %s values, and the header has %s. Give each column a value, even an empty one, and put quotes around a value that holds the separator."
                                    .formatted(cells.size(), width));
                }
                sink.row(line.number(), row);
            } catch (BadRow bad) {
                if (row == null && !line.isTooLong() && isHeader(line, List.of(), header)) {
                    continue;
                }
                sink.unreadable(line.number(), row, String.valueOf(bad.getMessage()));
            }
        }
    }

    private TableHeader findHeader(Sink sink) throws IOException {
        List<Line> top = new ArrayList<>();
        TableHeader best = null;
        for (Line line = lines.next(); line != null; line = top.size() < HEADER_WITHIN_LINES ? lines.next() : null) {
            TableHeader candidate = asHeader(line);
            if (best == null || candidate.score() > best.score()) {
                best = candidate;
            }
            top.add(line);
        }
        TableHeader header = requireNonNull(best, "an empty file was refused before");
        check(header.layout(), header.line());
        int index = (int) header.line() - 1;
        for (Line above : top.subList(0, index)) {
            passOver(above, header, sink);
        }
        lines.putBack(top.subList(index + 1, top.size()));
        return header;
    }

    /** The line as a header, with the separator that makes the most of it. */
    private TableHeader asHeader(Line line) {
        TableHeader best = null;
        for (int i = 0; i < separators.length(); i++) {
            CsvSchema schema = CsvSchema.emptySchema().withColumnSeparator(separators.charAt(i));
            List<String> cells = line.isTooLong() ? null : split(line.text(), schema);
            TableHeader candidate =
                    new TableHeader(line.number(), schema, columns.layout(cells == null ? List.of() : cells));
            if (best == null || candidate.score() > best.score()) {
                best = candidate;
            }
        }
        return requireNonNull(best);
    }

    /** A title may stand above the header, but no key may be lost there. */
    private void passOver(Line line, TableHeader header, Sink sink) {
        List<String> cells = line.isTooLong() ? null : split(line.text(), header.schema());
        if (isHeader(line, cells == null ? List.of() : cells, header) || cells == null) {
            return;
        }
        long values = cells.stream().filter(cell -> !cell.isEmpty()).count();
        if (values >= Math.min(2, header.layout().headings().size())
                && header.secretCells(cells).stream().anyMatch(TableHeader::looksLikeSecret)) {
            sink.unreadable(
                    line.number(),
                    rowOf(header, cells),
                    "The row stands above the header on line " + header.line() + ". Move the header to the top.");
        } else if (Stream.of(line.text().split("[,;|\t\"]")).anyMatch(TableHeader::looksLikeSecret)) {
            sink.warn("Line " + line.number() + " stands above the header, and was taken for a title.");
        }
    }

    /** Whether a line is the header once more. Another header ends the import: its rows would be misread. */
    private boolean isHeader(Line line, List<String> cells, TableHeader header) {
        if (header.secretCells(cells).stream().anyMatch(TableHeader::looksLikeSecret)) {
            return false;
        }
        TableHeader other = asHeader(line);
        if (header.isRepeatedBy(other)) {
            return true;
        } else if (header.isRivalledBy(other, cells)) {
            throw new CommandFailure(("Line %s: this is a second header, and differs from the one on line %s. Nothing"
                            + " was imported. Put each export in a file of its own.")
                    .formatted(Math.max(line.number(), header.line()), Math.min(line.number(), header.line())));
        }
        return false;
    }

    private static Row rowOf(TableHeader header, List<String> cells) {
        return new Row(
                header.layout(), cells.stream().<JsonNode>map(TextNode::valueOf).toList());
    }

    private void check(Columns.Layout layout, long line) {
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

    private List<String> readRow(Line first, TableHeader header) throws IOException {
        if (first.isTooLong()) {
            throw new BadRow("The line is longer than 1 MiB, which no key needs.");
        }
        int width = header.layout().headings().size();
        List<String> cells = split(first.text(), header.schema());
        if (cells != null) {
            return cells.size() > width
                    ? joinSingleQuoted(cells, header.schema().getColumnSeparator())
                    : cells;
        }
        // Databases write tab-separated text with no quoting at all.
        String[] bare = first.text().split("\t", -1);
        if (header.schema().getColumnSeparator() == '\t' && bare.length == width && !bare[width - 1].startsWith("\"")) {
            return Stream.of(bare).map(Cells::trim).toList();
        }
        return readOverLines(first, header);
    }

    private List<String> readOverLines(Line first, TableHeader header) throws IOException {
        List<Line> more = new ArrayList<>();
        StringBuilder text = new StringBuilder(first.text());
        while (more.size() < MAX_LINES_PER_ROW && text.length() < Lines.MAX_CHARACTERS) {
            Line line = lines.next();
            if (line == null) {
                break;
            }
            more.add(line);
            text.append('\n').append(line.text());
            // Only an odd number of quotes can end the value.
            if (line.text().chars().filter(c -> c == '"').count() % 2 == 1) {
                List<String> cells = split(text.toString(), header.schema());
                boolean twoRows = header.fitsWithoutQuotes(first.text()) && header.fitsWithoutQuotes(line.text());
                if (cells != null && cells.size() <= header.layout().headings().size() && !twoRows) {
                    return cells;
                }
                break;
            }
        }
        lines.putBack(more);
        throw new BadRow("A quote is not closed, or has text after it. Write a quote inside a quoted value as two.");
    }

    /** AWS allows a list in single quotes. */
    private static List<String> joinSingleQuoted(List<String> cells, char separator) {
        List<String> joined = new ArrayList<>();
        int next = 0;
        while (next < cells.size()) {
            int last = next;
            if (cells.get(next).startsWith("'")) {
                last = IntStream.range(next, cells.size())
                        .filter(i -> cells.get(i).endsWith("'"))
                        .findFirst()
                        .orElse(next);
            }
            String cell = String.join(String.valueOf(separator), cells.subList(next, last + 1));
            joined.add(last == next ? cell : cell.substring(1, cell.length() - 1));
            next = last + 1;
        }
        return joined;
    }

    /** The values of one row, or null if its quotes are wrong. */
    private static @Nullable List<String> split(String text, CsvSchema schema) {
        List<String> cells = new ArrayList<>();
        try (CsvParser parser = CSV.createParser(text)) {
            parser.setSchema(schema);
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    cells.add(Cells.trim(parser.getText()));
                }
            }
            return cells;
        } catch (IOException e) {
            return null;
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

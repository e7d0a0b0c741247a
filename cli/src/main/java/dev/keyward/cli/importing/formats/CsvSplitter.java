package dev.keyward.cli.importing.formats;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.keyward.cli.importing.columns.BadRowException;
import dev.keyward.cli.importing.columns.CellParser;
import dev.keyward.cli.importing.formats.LineReader.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cuts rows into cells. Each row is parsed by itself, so that a stray quote costs its own row and not those after it. */
final class CsvSplitter {
    private static final int MAX_LINES_PER_ROW = 600;

    private static final CsvFactory CSV =
            CsvFactory.builder().enable(CsvParser.Feature.TRIM_SPACES).build();

    private final LineReader lines;

    CsvSplitter(LineReader lines) {
        this.lines = lines;
    }

    /** The cells of the row that starts on this line. A quoted value may take further lines. */
    List<String> readRow(Line first, CsvHeader header) throws IOException {
        if (first.isTooLong()) {
            throw new BadRowException("The line is longer than 1 MiB, which no key needs.");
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
            return Stream.of(bare).map(CellParser::trim).toList();
        }
        return readOverLines(first, header);
    }

    private List<String> readOverLines(Line first, CsvHeader header) throws IOException {
        List<Line> more = new ArrayList<>();
        StringBuilder text = new StringBuilder(first.text());
        while (more.size() < MAX_LINES_PER_ROW && text.length() < LineReader.MAX_CHARACTERS) {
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
        throw new BadRowException(
                "A quote is not closed, or has text after it. Write a quote inside a quoted value as two.");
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
    static @Nullable List<String> split(String text, CsvSchema schema) {
        List<String> cells = new ArrayList<>();
        try (CsvParser parser = CSV.createParser(text)) {
            parser.setSchema(schema);
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    cells.add(CellParser.trim(parser.getText()));
                }
            }
            return cells;
        } catch (IOException e) {
            return null;
        }
    }
}

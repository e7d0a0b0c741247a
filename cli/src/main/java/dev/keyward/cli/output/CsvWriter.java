package dev.keyward.cli.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.keyward.cli.terminal.Terminal;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes CSV in which a spreadsheet finds no formula to run, and no text to mistake for a number or a date. */
public final class CsvWriter<T> {
    private static final ObjectWriter ROWS =
            new CsvMapper().writer(CsvSchema.emptySchema().withLineSeparator("\r\n"));

    /** Also after a semicolon, where spreadsheets of many countries start a new cell. */
    private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\p{Z}\"]*[-=+@'\uFF0D\uFF1D\uFF0B\uFF20])");

    private static final Pattern NUMBER_OR_DATE = Pattern.compile(" *[.,$(]?\\d[-+\\d.,:/%)eE ]*");
    private static final Pattern SHOWN_AS_IT_IS = Pattern.compile("0|[1-9]\\d{0,10}");

    private final PrintWriter out;
    private final List<Column<T>> columns;
    private boolean started;

    public CsvWriter(PrintWriter out, List<Column<T>> columns) {
        this.out = out;
        this.columns = columns;
    }

    public void add(List<T> items) {
        if (!started) {
            // Without the mark, Excel reads UTF-8 as the local code page.
            out.print('\uFEFF');
            write(columns.stream().map(Column::heading));
            started = true;
        }
        for (T item : items) {
            write(columns.stream().map(column -> cell(column.text(item))));
        }
    }

    static String cell(String value) {
        String text = FORMULA.matcher(Terminal.harmless(value)).replaceAll("$1'");
        boolean altered = NUMBER_OR_DATE.matcher(text).matches()
                && !SHOWN_AS_IT_IS.matcher(text).matches();
        return altered ? "'" + text : text;
    }

    private void write(Stream<String> cells) {
        try {
            out.print(ROWS.writeValueAsString(cells.toList()));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}

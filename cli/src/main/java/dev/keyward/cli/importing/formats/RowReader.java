package dev.keyward.cli.importing.formats;

import dev.keyward.cli.importing.columns.ColumnMapping;
import dev.keyward.cli.importing.columns.Row;
import dev.keyward.cli.terminal.CommandFailure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rows of a file, in any of its formats. */
public interface RowReader {

    enum Format {
        CSV,
        TSV,
        JSON,
        JSONL
    }

    /** Takes what a file holds, in order. */
    interface Sink {
        void row(long line, Row row);

        /** {@code row} is what could be made of the line, if anything. */
        void unreadable(long line, @Nullable Row row, String problem);

        void ignored(List<String> headings);

        void warn(String message);
    }

    /** Reads to the end. A file that cannot be understood at all is a {@link CommandFailure}. */
    void readInto(Sink sink) throws IOException;

    /** Opens text in the given format, or else in the one that its start shows: standard input has no name. */
    static RowReader open(Reader text, @Nullable Format format, ColumnMapping columns) throws IOException {
        BufferedReader buffered = new BufferedReader(text);
        String start = peek(buffered);
        if (start.isBlank()) {
            throw new CommandFailure("The file is empty. Check the export that made it.");
        } else if (start.matches("(?s)\\s*```\\w*\\s+[\\[{].*")) {
            throw new CommandFailure("The JSON is inside a Markdown code fence. Remove the lines with ```.");
        }
        Optional<Format> shown = JsonRowReader.detect(start);
        if (format == null && shown.isEmpty()) {
            UnsupportedFormats.refuse(start);
        }
        return switch (format == null ? shown.orElse(Format.CSV) : format) {
            case CSV -> new CsvRowReader(new LineReader(buffered), ",;\t|", columns);
            case TSV -> new CsvRowReader(new LineReader(buffered), "\t", columns);
            case JSON -> sink -> new JsonRowReader(columns, sink).readDocuments(buffered);
            case JSONL -> sink -> new JsonRowReader(columns, sink).readLines(new LineReader(buffered));
        };
    }

    private static String peek(BufferedReader text) throws IOException {
        char[] start = new char[64 * 1024];
        text.mark(start.length + 1);
        int length = 0;
        for (int count = 0; count >= 0 && length < start.length; length += Math.max(count, 0)) {
            count = text.read(start, length, start.length - length);
        }
        text.reset();
        return new String(start, 0, length);
    }
}

package dev.keyward.cli.lists;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.cli.output.CsvWriter;
import dev.keyward.cli.output.Output;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** Writes a whole list to standard output, for another program. */
public final class ExportOptions {
    enum Format {
        JSONL,
        CSV
    }

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "jsonl, which is exact, or csv, for a spreadsheet. Default: jsonl.")
    Format format = Format.JSONL;

    /** For a command with a flag of its own for CSV. */
    public static ExportOptions csv() {
        ExportOptions options = new ExportOptions();
        options.format = Format.CSV;
        return options;
    }

    /** {@code csvRow} makes of an item what the columns read. */
    public <T> void write(
            ClientOptions client, ApiRequest call, Function<JsonNode, T> csvRow, List<Column<T>> csvColumns) {
        Output output = client.output();
        CsvWriter<T> csv = new CsvWriter<>(client.terminal().out(), csvColumns);
        Consumer<List<JsonNode>> pages = format == Format.CSV
                ? items -> csv.add(items.stream().map(csvRow).toList())
                : items -> items.forEach(item -> output.line(item.toString()));
        Pager.walk(client, call, Long.MAX_VALUE, pages);
    }
}

package dev.keyward.cli.importing;

import dev.keyward.cli.importing.columns.ColumnMapping;
import dev.keyward.cli.importing.columns.DateParser;
import dev.keyward.cli.importing.convert.RowConverter;
import dev.keyward.cli.importing.formats.RowReader;
import dev.keyward.cli.importing.formats.TextDecoder;
import dev.keyward.cli.importing.upload.BatchSender;
import dev.keyward.cli.importing.upload.BatchUploader;
import dev.keyward.cli.importing.upload.ImportProgress;
import dev.keyward.cli.importing.upload.ImportReport;
import dev.keyward.cli.importing.upload.RowSpool;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code keyward import}: a file's bytes become text, rows, rows of the route, and batches. */
@Command(name = "import", description = "Import existing keys from CSV, TSV, JSON or JSON Lines.")
public final class ImportCommand implements Callable<Integer> {
    private static final int MAX_BATCH_SIZE = 5_000;

    @Parameters(paramLabel = "FILE", arity = "0..1", description = "The file. Default: standard input, as is -.")
    @Nullable
    Path file;

    @Option(names = "--dry-run", description = "Report what would happen, and change nothing.")
    boolean dryRun;

    @Option(names = "--owner", paramLabel = "OWNER", description = "The owner of rows that name none.")
    @Nullable
    String owner;

    @Option(
            names = "--scopes",
            paramLabel = "SCOPE",
            split = "[,\\s]+",
            splitSynopsisLabel = ",",
            description = "The scopes of rows that name none.")
    List<String> scopes = new ArrayList<>();

    @Option(
            names = "--column",
            paramLabel = "FIELD=HEADING",
            description = "Take a field from this column, or with no heading from none. May be repeated.")
    List<String> columnChoices = new ArrayList<>();

    @Option(
            names = "--ignore",
            paramLabel = "HEADING",
            description = "Leave this column out, even if it seems to restrict a key. May be repeated.")
    List<String> leftOut = new ArrayList<>();

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description = "The zone of times that name none, such as UTC or Europe/Berlin.")
    @Nullable
    ZoneId zone;

    @Option(names = "--date-order", paramLabel = "dmy|mdy", description = "How to read 01/02/2031.")
    DateParser.@Nullable DateOrder dateOrder;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Such as windows-1251. Default: UTF-8, UTF-16 or Windows-1252, as the file shows.")
    @Nullable
    Charset encoding;

    @Option(names = "--format", paramLabel = "csv|tsv|json|jsonl", description = "Default: as the file shows.")
    RowReader.@Nullable Format format;

    @Option(
            names = "--progress",
            paramLabel = "auto|always|never",
            defaultValue = "auto",
            description = "When to draw a progress bar. Default: auto, on a terminal.")
    ImportProgress.When showProgress;

    @Option(
            names = "--batch-size",
            paramLabel = "KEYS",
            defaultValue = "1000",
            description = "Keys in one request, up to 5000. Default: 1000.")
    int batchSize;

    @Option(
            names = "--retries",
            paramLabel = "COUNT",
            defaultValue = "15",
            description = "How often to send a request again while the server is unavailable. Default: 15.")
    int retries;

    @Mixin
    ClientOptions client;

    @Override
    public Integer call() throws IOException {
        if (batchSize < 1 || batchSize > MAX_BATCH_SIZE) {
            throw client.wrongUsage("--batch-size must be from 1 to " + MAX_BATCH_SIZE + ".");
        } else if (retries < 0) {
            throw client.wrongUsage("--retries must be 0 or more.");
        } else if (owner != null && owner.isBlank()) {
            throw client.wrongUsage("--owner is empty.");
        }
        ColumnMapping columns = columns();
        RowConverter converter = new RowConverter(
                columns,
                new DateParser(zone, dateOrder),
                owner,
                scopes.stream().filter(scope -> !scope.isEmpty()).toList());
        BatchSender sender = new BatchSender(client, dryRun, retries);
        Path path = file == null || file.toString().equals("-") ? null : file;
        if (path != null && Files.isDirectory(path)) {
            throw new CommandFailure(path + " is a folder. Name a file in it.");
        }
        Terminal terminal = client.terminal();
        try (InputStream bytes = path == null ? terminal.in() : Files.newInputStream(path);
                ImportProgress progress = new ImportProgress(
                        terminal, showProgress, path != null && Files.isRegularFile(path) ? Files.size(path) : -1)) {
            ImportReport report = new ImportReport(client, progress, dryRun);
            Reader text = TextDecoder.open(
                    progress.counting(bytes),
                    encoding,
                    () -> report.warnOnce(
                            "Some of the file is not UTF-8, and was read as Windows-1252. If it is not, give --encoding."));
            try (RowSpool spool = new RowSpool();
                    BatchUploader upload = new BatchUploader(sender, report, batchSize)) {
                RowCollector collector = new RowCollector(converter, new WholeFileChecks(columns), spool, report);
                RowReader.open(text, format, columns).readInto(collector);
                collector.sendTo(upload);
            } catch (RuntimeException | IOException failure) {
                report.stopped();
                throw failure;
            }
            return report.finished() ? ExitCode.OK : ExitCode.SOFTWARE;
        }
    }

    private ColumnMapping columns() {
        try {
            return new ColumnMapping(columnChoices, leftOut);
        } catch (IllegalArgumentException e) {
            throw client.wrongUsage(String.valueOf(e.getMessage()));
        }
    }
}

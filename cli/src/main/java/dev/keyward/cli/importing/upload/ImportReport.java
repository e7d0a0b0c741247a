package dev.keyward.cli.importing.upload;

import dev.keyward.cli.importing.convert.RowNote;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Output;
import dev.keyward.schemas.answers.ImportAnswer;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.Redaction;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What an import tells its user. Failures are printed as they come, also as JSON, since there may be millions. */
public final class ImportReport {
    private static final int MAX_IGNORED_NAMED = 40;

    /** A row that was not imported. */
    record Failure(long line, String code, String message) {}

    /** What follows the failures in JSON. */
    record Totals(
            long imported,
            long unchanged,
            long skipped,
            boolean dryRun,
            boolean complete,
            @Nullable Propagation propagation) {}

    private record Noted(long firstLine, long count) {}

    private final ClientOptions client;
    private final ImportProgress progress;
    private final boolean dryRun;
    private final Set<String> ignored = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<RowNote, Noted> notes = new TreeMap<>(Comparator.comparing(RowNote.all()::indexOf));
    private @Nullable Propagation propagation;
    private long imported;
    private long unchanged;
    private long failed;

    public ImportReport(ClientOptions client, ImportProgress progress, boolean dryRun) {
        this.client = client;
        this.progress = progress;
        this.dryRun = dryRun;
    }

    public void ignored(List<String> headings) {
        for (String heading : headings) {
            if (ignored.size() < MAX_IGNORED_NAMED) {
                ignored.add(Redaction.quotable(heading));
            }
        }
    }

    public void warnOnce(String message) {
        warnings.add(message);
    }

    public void note(long line, RowNote note) {
        notes.merge(
                note,
                new Noted(line, 1),
                (first, next) -> new Noted(Math.min(first.firstLine(), line), first.count() + 1));
    }

    public void sending(long rows) {
        progress.sending(rows);
    }

    void settled(ImportAnswer answer, @Nullable Propagation ofBatch, List<Failure> failures) {
        imported += answer.imported();
        unchanged += answer.unchanged();
        // A later batch may touch other partitions, so its confirmation does not stand for an earlier one.
        if (ofBatch != null && (propagation == null || propagation.confirmed())) {
            propagation = ofBatch;
        }
        for (Failure failure : failures) {
            if (client.json()) {
                client.output().line((failed == 0 ? "{\"failed\": [ " : ", ") + Json.tree(failure));
            } else {
                progress.warn("Line " + failure.line() + ": " + failure.message());
            }
            failed++;
        }
        progress.show(imported + unchanged() + skipped() + failed);
    }

    /** Prints the sum, and says whether every row went in. */
    public boolean finished() {
        if (imported + unchanged + failed + skipped() == 0) {
            warnOnce("The file has no rows.");
        }
        summarise(true);
        return failed == 0;
    }

    /** Prints the sum of an import that a failure ended, if it had come to anything. */
    public void stopped() {
        if (imported + unchanged + failed > 0) {
            warnOnce("The import stopped before the end of the file. Run it again to finish it.");
            summarise(false);
        }
    }

    private void summarise(boolean complete) {
        progress.close();
        if (!ignored.isEmpty()) {
            progress.warn("Warning: These columns were ignored: " + String.join(", ", ignored)
                    + ". To use one, give --column FIELD=HEADING.");
        }
        notes.forEach((note, noted) -> progress.warn("Warning: On line " + noted.firstLine()
                + (noted.count() > 1 ? " and " + (noted.count() - 1) + " more" : "") + ", " + note.text() + "."));
        warnings.forEach(warning -> progress.warn("Warning: " + warning));
        Output output = client.output();
        if (client.json()) {
            Totals sum = new Totals(imported, unchanged(), skipped(), dryRun, complete, propagation);
            output.line((failed == 0 ? "{\"failed\": [], " : "], ")
                    + Json.tree(sum).toString().substring(1));
        } else {
            output.line((dryRun
                            ? "Dry run, nothing changed: " + imported + " would be imported, "
                            : imported + " imported, ")
                    + unchanged() + " unchanged, " + (skipped() > 0 ? skipped() + " skipped, " : "") + failed
                    + " failed.");
        }
        if (!dryRun && propagation != null) {
            output.propagation(propagation);
        }
    }

    private long unchanged() {
        return unchanged + count(RowNote.REPEATED);
    }

    private long skipped() {
        return count(RowNote.REVOKED);
    }

    private long count(RowNote note) {
        return notes.getOrDefault(note, new Noted(0, 0)).count();
    }
}

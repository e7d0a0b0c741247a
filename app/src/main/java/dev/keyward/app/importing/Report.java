package dev.keyward.app.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.app.cli.ClientOptions;
import dev.keyward.app.cli.Output;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.Redaction;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What an import tells its user. Failures are printed as they come, also as JSON, since there may be millions. */
final class Report {
    private static final int MAX_IGNORED_NAMED = 40;

    /** A row that was not imported. */
    record Failure(long line, String code, String message) {}

    private record Noted(long firstLine, long count) {}

    private final ClientOptions client;
    private final Progress progress;
    private final boolean dryRun;
    private final Set<String> ignored = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<Note, Noted> notes = new EnumMap<>(Note.class);
    private JsonNode propagation = Json.mapper().missingNode();
    private long imported;
    private long unchanged;
    private long failed;

    Report(ClientOptions client, Progress progress, boolean dryRun) {
        this.client = client;
        this.progress = progress;
        this.dryRun = dryRun;
    }

    void ignored(List<String> headings) {
        for (String heading : headings) {
            if (ignored.size() < MAX_IGNORED_NAMED) {
                ignored.add(Redaction.quotable(heading));
            }
        }
    }

    void warnOnce(String message) {
        warnings.add(message);
    }

    void note(long line, Note note) {
        notes.merge(
                note,
                new Noted(line, 1),
                (first, next) -> new Noted(Math.min(first.firstLine(), line), first.count() + 1));
    }

    void sending(long rows) {
        progress.sending(rows);
    }

    void settled(JsonNode answer, List<Failure> failures) {
        imported += answer.path("imported").asLong();
        unchanged += answer.path("unchanged").asLong();
        // A later batch may touch other partitions, so its confirmation does not stand for an earlier one.
        if (answer.has("propagation") && propagation.path("confirmed").asBoolean(true)) {
            propagation = answer.path("propagation");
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
    boolean finished() {
        if (imported + unchanged + failed + skipped() == 0) {
            warnOnce("The file has no rows.");
        }
        summarise(true);
        return failed == 0;
    }

    /** Prints the sum of an import that a failure ended, if it had come to anything. */
    void stopped() {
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
                + (noted.count() > 1 ? " and " + (noted.count() - 1) + " more" : "") + ", " + note.text + "."));
        warnings.forEach(warning -> progress.warn("Warning: " + warning));
        Output output = client.output();
        if (client.json()) {
            ObjectNode sum = Json.object()
                    .put("imported", imported)
                    .put("unchanged", unchanged())
                    .put("skipped", skipped())
                    .put("dryRun", dryRun)
                    .put("complete", complete);
            if (propagation.isObject()) {
                sum.set("propagation", propagation);
            }
            output.line(
                    (failed == 0 ? "{\"failed\": [], " : "], ") + sum.toString().substring(1));
        } else {
            output.line((dryRun
                            ? "Dry run, nothing changed: " + imported + " would be imported, "
                            : imported + " imported, ")
                    + unchanged() + " unchanged, " + (skipped() > 0 ? skipped() + " skipped, " : "") + failed
                    + " failed.");
        }
        if (!dryRun) {
            output.propagation(propagation);
        }
    }

    private long unchanged() {
        return unchanged + count(Note.REPEATED);
    }

    private long skipped() {
        return count(Note.REVOKED);
    }

    private long count(Note note) {
        return notes.getOrDefault(note, new Noted(0, 0)).count();
    }
}

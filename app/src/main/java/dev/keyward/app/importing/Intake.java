package dev.keyward.app.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.keys.Digest;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes in all the rows of a file, and only then passes them on to the upload. */
final class Intake implements Rows.Sink {
    /** The limits of a create. Past them, one row could have the server refuse its whole batch. */
    private static final int MAX_ROW_BYTES = 64 * 1024;

    private static final int MAX_LEVELS = 32;

    private final Translation translation;
    private final FileSurvey survey;
    private final Spool spool;
    private final Report report;
    private Columns.@Nullable Layout lastLayout;
    private int entries;

    Intake(Translation translation, FileSurvey survey, Spool spool, Report report) {
        this.translation = translation;
        this.survey = survey;
        this.spool = spool;
        this.report = report;
    }

    @Override
    public void row(long line, Row row) {
        if (!row.layout().equals(lastLayout)) {
            lastLayout = row.layout();
            ignored(row.layout().ignored());
            survey.layout(line, row.layout());
        }
        try {
            if (Standing.isRevoked(row)) {
                revoked(line, Translation.digestIn(row));
                return;
            }
            List<Note> notes = new ArrayList<>(0);
            ObjectNode key = translation.translate(row, notes::add);
            byte[] json = bytes(key);
            survey.key(line, row, key.path("owner").asText());
            notes.forEach(note -> report.note(line, note));
            Entry.Kind kind = key.has("scopes") || key.has("preset") ? Entry.Kind.KEY : Entry.Kind.KEY_WITHOUT_SCOPES;
            add(line, kind, Digest.fromHex(key.path("sha256").asText()), json);
        } catch (BadRow bad) {
            unreadable(line, row, String.valueOf(bad.getMessage()));
        }
    }

    @Override
    public void unreadable(long line, @Nullable Row row, String problem) {
        add(
                line,
                Entry.Kind.FAILED,
                row == null ? null : Translation.digestIn(row),
                problem.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void ignored(List<String> headings) {
        report.ignored(headings);
    }

    @Override
    public void warn(String message) {
        report.warnOnce(message);
    }

    /** Ends the reading. A fault of the whole file is thrown before anything is sent. */
    void sendTo(Upload upload) {
        survey.finish().ifPresent(report::warnOnce);
        report.sending(entries);
        spool.replay((entry, twin) -> {
            if (entry.kind() == Entry.Kind.FAILED) {
                upload.addFailure(entry, ErrorCode.INVALID_REQUEST, entry.problem());
            } else if (twin != null && entry.kind() != Entry.Kind.REVOKED) {
                Twins.problem(entry, twin)
                        .ifPresentOrElse(
                                problem -> upload.addFailure(entry, ErrorCode.CONFLICT, problem),
                                () -> upload.addRepeat(entry, twin));
            } else if (entry.kind() == Entry.Kind.KEY_WITHOUT_SCOPES && survey.namesScopes()) {
                ObjectNode key = (ObjectNode) entry.json();
                key.putArray("scopes");
                upload.add(entry, Json.bytes(key));
            } else {
                upload.add(entry, entry.content());
            }
        });
        upload.finish();
    }

    /** The server is told of it, since an earlier import may have brought the key in. */
    private void revoked(long line, @Nullable Digest digest) {
        if (digest == null) {
            report.note(line, Note.REVOKED);
        } else {
            add(
                    line,
                    Entry.Kind.REVOKED,
                    digest,
                    Json.bytes(Json.object().put("sha256", digest.toHex()).put("revoked", true)));
        }
    }

    private void add(long line, Entry.Kind kind, @Nullable Digest digest, byte[] content) {
        spool.add(new Entry(entries++, line, kind, digest, content));
    }

    private static byte[] bytes(ObjectNode key) {
        if (isDeeperThan(key, MAX_LEVELS)) {
            throw new BadRow("A value nests too deeply. 'meta' may have 16 levels.");
        }
        byte[] json = Json.bytes(key);
        if (json.length > MAX_ROW_BYTES) {
            throw new BadRow("The row takes more than 64 KiB, which no key may.");
        }
        return json;
    }

    private static boolean isDeeperThan(JsonNode value, int levels) {
        for (JsonNode inner : value) {
            if (levels == 0 || isDeeperThan(inner, levels - 1)) {
                return true;
            }
        }
        return false;
    }
}

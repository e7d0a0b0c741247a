package dev.keyward.cli.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.cli.importing.columns.BadRowException;
import dev.keyward.cli.importing.columns.ColumnMapping;
import dev.keyward.cli.importing.columns.Row;
import dev.keyward.cli.importing.convert.RowConverter;
import dev.keyward.cli.importing.convert.RowNote;
import dev.keyward.cli.importing.convert.SourceStatus;
import dev.keyward.cli.importing.formats.RowReader;
import dev.keyward.cli.importing.upload.BatchUploader;
import dev.keyward.cli.importing.upload.DuplicateSecrets;
import dev.keyward.cli.importing.upload.ImportReport;
import dev.keyward.cli.importing.upload.RowSpool;
import dev.keyward.cli.importing.upload.SpooledRow;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.keys.Digest;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes in all the rows of a file, and only then passes them on to the upload. */
final class RowCollector implements RowReader.Sink {
    /** The limits of a create. Past them, one row could have the server refuse its whole batch. */
    private static final int MAX_ROW_BYTES = 64 * 1024;

    private static final int MAX_LEVELS = 32;

    private final RowConverter converter;
    private final WholeFileChecks checks;
    private final RowSpool spool;
    private final ImportReport report;
    private ColumnMapping.@Nullable Layout lastLayout;
    private int entries;

    RowCollector(RowConverter converter, WholeFileChecks checks, RowSpool spool, ImportReport report) {
        this.converter = converter;
        this.checks = checks;
        this.spool = spool;
        this.report = report;
    }

    @Override
    public void row(long line, Row row) {
        if (!row.layout().equals(lastLayout)) {
            lastLayout = row.layout();
            ignored(row.layout().ignored());
            checks.layout(line, row.layout());
        }
        try {
            if (SourceStatus.isRevoked(row)) {
                revoked(line, RowConverter.digestIn(row));
                return;
            }
            List<RowNote> notes = new ArrayList<>(0);
            ObjectNode key = converter.convert(row, notes::add);
            byte[] json = bytes(key);
            checks.key(line, row, key.path("owner").asText());
            notes.forEach(note -> report.note(line, note));
            SpooledRow.Kind kind =
                    key.has("scopes") || key.has("preset") ? SpooledRow.Kind.KEY : SpooledRow.Kind.KEY_WITHOUT_SCOPES;
            add(line, kind, Digest.fromHex(key.path("sha256").asText()), json);
        } catch (BadRowException bad) {
            unreadable(line, row, String.valueOf(bad.getMessage()));
        }
    }

    @Override
    public void unreadable(long line, @Nullable Row row, String problem) {
        add(
                line,
                SpooledRow.Kind.FAILED,
                row == null ? null : RowConverter.digestIn(row),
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
    void sendTo(BatchUploader upload) {
        checks.finish().ifPresent(report::warnOnce);
        report.sending(entries);
        spool.replay((entry, duplicate) -> {
            if (entry.kind() == SpooledRow.Kind.FAILED) {
                upload.addFailure(entry, ErrorCode.INVALID_REQUEST, entry.problem());
            } else if (duplicate != null && entry.kind() != SpooledRow.Kind.REVOKED) {
                DuplicateSecrets.problem(entry, duplicate)
                        .ifPresentOrElse(
                                problem -> upload.addFailure(entry, ErrorCode.CONFLICT, problem),
                                () -> upload.addRepeat(entry, duplicate));
            } else if (entry.kind() == SpooledRow.Kind.KEY_WITHOUT_SCOPES && checks.namesScopes()) {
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
            report.note(line, RowNote.REVOKED);
        } else {
            add(
                    line,
                    SpooledRow.Kind.REVOKED,
                    digest,
                    Json.bytes(Json.object().put("sha256", digest.toHex()).put("revoked", true)));
        }
    }

    private void add(long line, SpooledRow.Kind kind, @Nullable Digest digest, byte[] content) {
        spool.add(new SpooledRow(entries++, line, kind, digest, content));
    }

    private static byte[] bytes(ObjectNode key) {
        if (isDeeperThan(key, MAX_LEVELS)) {
            throw new BadRowException("A value nests too deeply. 'meta' may have 16 levels.");
        }
        byte[] json = Json.bytes(key);
        if (json.length > MAX_ROW_BYTES) {
            throw new BadRowException("The row takes more than 64 KiB, which no key may.");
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

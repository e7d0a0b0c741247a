package dev.keyward.api.imports;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.registry.client.KeyImporter;
import dev.keyward.registry.rules.ImportRule;
import dev.keyward.schemas.answers.ImportAnswer;
import dev.keyward.schemas.commands.ImportRow;
import dev.keyward.schemas.documents.StreamedList;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Takes the rows of one import, slice by slice, and counts what becomes of them. A bad row stops no other. */
public final class ImportTally {
    private record Entry(int index, JsonNode json, ImportRow row) {}

    private final ImportRowReader input;
    private final KeyImporter.Import running;
    private final Map<Integer, Refusal> repeated;
    private final Instant now;
    private final Map<Integer, Refusal> failed = new TreeMap<>();
    private int imported;
    private int unchanged;
    private int skipped;
    private int nextIndex;

    /** Makes the installation fit for rows that are about to be written. */
    public interface Preparation {
        void before(List<ImportRow> rows) throws InterruptedException;
    }

    public ImportTally(Space space, KeyImporter.Import running, StreamedList rows, Instant now)
            throws InterruptedException {
        this.input = new ImportRowReader(space, now);
        this.running = running;
        this.repeated = RepeatedSecrets.refusals(rows, input);
        this.now = now;
    }

    public void take(List<JsonNode> slice, Preparation preparation) throws InterruptedException {
        List<Entry> entries = new ArrayList<>();
        Map<Integer, Digest> revoked = new HashMap<>();
        for (JsonNode json : slice) {
            int index = nextIndex++;
            try {
                Optional<Digest> ofRevoked = ImportRowReader.revoked(json);
                if (ofRevoked.isPresent()) {
                    revoked.put(index, ofRevoked.get());
                    continue;
                }
                Entry entry = new Entry(index, json, input.read(json));
                if (passes(index, repeated.get(index))) {
                    entries.add(entry);
                }
            } catch (RefusedException e) {
                failed.put(index, e.refusal());
            }
        }
        List<ImportRow> rows = entries.stream().map(Entry::row).toList();
        preparation.before(rows);
        List<ImportRow.Outcome> decided = running.take(rows);
        List<Entry> known = new ArrayList<>();
        for (int i = 0; i < decided.size(); i++) {
            if (decided.get(i) == ImportRow.Outcome.UNCHANGED) {
                known.add(entries.get(i));
            } else if (passes(entries.get(i).index(), ImportRule.refusal(decided.get(i)))) {
                imported++;
            }
        }
        if (!known.isEmpty() || !revoked.isEmpty()) {
            holdAgainstStored(known, revoked);
        }
    }

    /** Comes after the writes, so that it also sees the key of an import that raced this one. */
    private void holdAgainstStored(List<Entry> known, Map<Integer, Digest> revoked) throws InterruptedException {
        KeyImporter.Holders holders = running.holders();
        for (Entry entry : known) {
            Key key = holders.of(entry.row().key().digest());
            // In a dry run, the earlier row that this one repeats has made no key.
            Refusal refusal = key == null
                    ? null
                    : StoredKeyCheck.ofRow(entry.json(), entry.row().key().settings(), key, now);
            unchanged += passes(entry.index(), refusal) ? 1 : 0;
        }
        revoked.forEach((index, digest) ->
                skipped += passes(index, StoredKeyCheck.ofRevoked(digest, holders.of(digest), now)) ? 1 : 0);
    }

    private boolean passes(int index, @Nullable Refusal refusal) {
        if (refusal != null) {
            failed.put(index, refusal);
        }
        return refusal == null;
    }

    public ImportAnswer answer() {
        return new ImportAnswer(
                imported,
                unchanged,
                skipped > 0 ? skipped : null,
                failed.entrySet().stream()
                        .map(row -> ImportAnswer.FailedRow.of(row.getKey(), row.getValue()))
                        .toList());
    }
}

package dev.keyward.api.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.Right;
import dev.keyward.api.http.LongList;
import dev.keyward.api.manage.Reads;
import dev.keyward.api.manage.Views;
import dev.keyward.api.manage.Writes;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.registry.commands.Importer;
import dev.keyward.registry.rules.ImportRule;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.ImportRow;
import dev.keyward.schemas.errors.ErrorCode;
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

/** Imports keys whose secrets were made elsewhere. A bad row stops no other. */
public final class ImportRoute {
    private static final int MAX_BYTES = 8 << 20;
    private static final int MAX_KEYS = 5_000;

    private final Reads reads;
    private final Importer importer;
    private final Writes writes;

    public ImportRoute(Reads reads, Importer importer, Writes writes) {
        this.reads = reads;
        this.importer = importer;
        this.writes = writes;
    }

    public List<Route<Admin>> routes() {
        return List.of(Route.admin("POST", KeyRoutes.KEYS + "/import", Right.WRITE, this::importKeys)
                .taking("dryRun")
                .withBodyOf(MAX_BYTES)
                .in(Lane.IMPORT));
    }

    private JsonNode importKeys(Request<Admin> request) throws InterruptedException {
        boolean dryRun = request.query("dryRun")
                .filter(value -> value.oneOf(List.of("true", "false")).equals("true"))
                .isPresent();
        Space space = reads.spaceToWrite(request.path("space"));
        LongList given = request.longList("keys", MAX_KEYS);
        if (given.size() > MAX_KEYS) {
            throw new Refusal(
                            ErrorCode.TOO_LARGE,
                            "An import may have at most 5,000 keys. Send several, as 'keyward import' does.",
                            "keys",
                            null)
                    .exception();
        }
        Instant now = Instant.now();
        ImportInput input = new ImportInput(space, now);
        Tally tally = new Tally(
                input,
                importer.begin(space.id(), request.origin(), dryRun),
                RepeatedSecrets.refusals(given, input),
                now);
        given.forEachSlice(tally::take);
        return Views.withPropagation(tally.view(), writes.confirmAll());
    }

    private record Entry(int index, JsonNode json, ImportRow row) {}

    /** What has become of the rows so far. */
    private static final class Tally {
        private final ImportInput input;
        private final Importer.Import running;
        private final Map<Integer, Refusal> repeated;
        private final Instant now;
        private final Map<Integer, Refusal> failed = new TreeMap<>();
        private int imported;
        private int unchanged;
        private int skipped;
        private int nextIndex;

        Tally(ImportInput input, Importer.Import running, Map<Integer, Refusal> repeated, Instant now) {
            this.input = input;
            this.running = running;
            this.repeated = repeated;
            this.now = now;
        }

        void take(List<JsonNode> slice) throws InterruptedException {
            List<Entry> entries = new ArrayList<>();
            Map<Integer, Digest> revoked = new HashMap<>();
            for (JsonNode json : slice) {
                int index = nextIndex++;
                try {
                    Optional<Digest> ofRevoked = ImportInput.revoked(json);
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
            List<ImportRow.Outcome> decided =
                    running.take(entries.stream().map(Entry::row).toList());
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
            Importer.Holders holders = running.holders();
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

        ObjectNode view() {
            ObjectNode json = Json.object().put("imported", imported).put("unchanged", unchanged);
            if (skipped > 0) {
                json.put("skipped", skipped);
            }
            ArrayNode list = json.putArray("failed");
            failed.forEach((index, refusal) -> {
                ObjectNode row = list.addObject()
                        .put("index", index)
                        .put("code", refusal.code().name())
                        .put("message", refusal.message());
                if (refusal.field() != null) {
                    row.put("field", refusal.field());
                }
            });
            return json;
        }
    }
}

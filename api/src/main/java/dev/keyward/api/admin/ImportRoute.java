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
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
        Tally tally =
                new Tally(new ImportInput(space, Instant.now()), importer.begin(space.id(), request.origin(), dryRun));
        given.forEachSlice(tally::take);
        return Views.withPropagation(view(tally.outcomes, tally.failed), writes.confirmAll());
    }

    /** What has become of the rows so far. */
    private static final class Tally {
        private final ImportInput input;
        private final Importer.Import running;
        private final List<ImportRow.Outcome> outcomes = new ArrayList<>();
        private final Map<Integer, Refusal> failed = new TreeMap<>();
        private int nextIndex;

        Tally(ImportInput input, Importer.Import running) {
            this.input = input;
            this.running = running;
        }

        void take(List<JsonNode> slice) throws InterruptedException {
            List<Integer> indexes = new ArrayList<>();
            List<ImportRow> rows = new ArrayList<>();
            for (JsonNode row : slice) {
                int index = nextIndex++;
                try {
                    rows.add(input.read(row));
                    indexes.add(index);
                } catch (RefusedException e) {
                    failed.put(index, e.refusal());
                }
            }
            List<ImportRow.Outcome> decided = running.take(rows);
            for (int i = 0; i < decided.size(); i++) {
                Refusal refusal = ImportRule.refusal(decided.get(i));
                if (refusal != null) {
                    failed.put(indexes.get(i), refusal);
                }
            }
            outcomes.addAll(decided);
        }
    }

    private static ObjectNode view(List<ImportRow.Outcome> outcomes, Map<Integer, Refusal> failed) {
        ObjectNode json = Json.object()
                .put("imported", Collections.frequency(outcomes, ImportRow.Outcome.IMPORTED))
                .put("unchanged", Collections.frequency(outcomes, ImportRow.Outcome.UNCHANGED));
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

package dev.keyward.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "export",
        description = {
            "Write a space's history as JSON Lines of CloudEvents, or as CSV.",
            "%n  keyward audit export --from 2031-01-01 --format csv > history.csv"
        })
final class AuditExport implements Runnable {
    private static final List<Column> COLUMNS = List.of(
            Column.of("id", "id"),
            Column.of("time", "time"),
            Column.of("type", "type"),
            Column.of("space", "data/space"),
            Column.of("owner", "data/owner"),
            Column.of("keyId", "data/keyId"),
            Column.of("actorKind", "data/actor/kind"),
            Column.of("actor", "data/actor/id"),
            Column.of("address", "data/actor/address"),
            Column.of("requestId", "data/requestId"),
            Column.text(
                    "sequence", event -> String.valueOf(event.path("sequence").asLong())),
            new Column("details", AuditExport::details));

    @Mixin
    ExportOptions export;

    @Mixin
    EventFilters filters;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        export.write(client, filters.call(client), COLUMNS);
    }

    /** All of an event's data that has no column of its own. */
    private static JsonNode details(JsonNode event) {
        ObjectNode details =
                Json.objectOf(event.path("data")).without(List.of("space", "owner", "keyId", "actor", "requestId"));
        JsonNode via = event.at("/data/actor/via");
        return via.isObject() ? details.set("via", via) : details;
    }
}

package dev.keyward.cli.audit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.lists.ExportOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.schemas.answers.EventAnswer;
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
    private record CsvRow(EventAnswer.Summary event, JsonNode details) {
        EventAnswer.Data data() {
            return event.data();
        }
    }

    private static final List<Column<CsvRow>> COLUMNS = List.of(
            Column.of("id", row -> row.event().id()),
            Column.of("time", row -> row.event().time()),
            Column.of("type", row -> row.event().type()),
            Column.of("space", row -> row.data().space()),
            Column.of("owner", row -> row.data().owner()),
            Column.of("keyId", row -> row.data().keyId()),
            Column.of("actorKind", row -> row.data().actor().kind()),
            Column.of("actor", row -> row.data().actor().id()),
            Column.of("address", row -> row.data().actor().address()),
            Column.of("requestId", row -> row.data().requestId()),
            Column.of("sequence", row -> row.event().sequence()),
            Column.of("details", CsvRow::details));

    @Mixin
    ExportOptions export;

    @Mixin
    EventFilters filters;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        export.write(
                client,
                filters.call(client),
                event -> new CsvRow(ApiResponse.read(event, EventAnswer.Summary.class), details(event)),
                COLUMNS);
    }

    /** All of an event's data that has no column of its own, as it came. */
    private static JsonNode details(JsonNode event) {
        ObjectNode details =
                Json.objectOf(event.path("data")).without(List.of("space", "owner", "keyId", "actor", "requestId"));
        JsonNode via = event.at("/data/actor/via");
        return via.isObject() ? details.set("via", via) : details;
    }
}

package dev.keyward.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.archive.AuditVerify;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code keyward audit}. */
@Command(
        name = "audit",
        description = {"Show a space's history, oldest first.", "%n  keyward audit --owner team-7 --from 7d"},
        subcommands = {
            AuditExport.class,
            AuditVerify.class,
        })
public final class AuditCommand implements Runnable {
    private static final List<Column> COLUMNS = List.of(
            Column.time("TIME", "time"),
            Column.text("EVENT", event -> event.path("type").asText().replace("dev.keyward.", "")),
            Column.of("OWNER", "data/owner"),
            Column.of("KEY", "data/keyId"),
            Column.of("KIND", "data/actor/kind"),
            Column.of("ACTOR", "data/actor/id"),
            Column.text("DETAILS", event -> details(event.path("data"))));

    @Mixin
    EventFilters filters;

    @Option(
            names = {"-f", "--follow"},
            description = "Go on with new events until stopped. With --json, each is a line of its own.")
    boolean follow;

    @Mixin
    ListOptions list;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        Call call = filters.call(client);
        if (!follow) {
            list.print(client, call, "events", COLUMNS);
            return;
        }
        Output output = client.output();
        Table table = new Table(output, COLUMNS);
        Consumer<List<JsonNode>> print =
                client.json() ? events -> events.forEach(event -> output.line(event.toString())) : table::add;
        new EventStream(client, call.query("cursor", list.cursor)).follow(list.most(client), print);
    }

    private static String details(JsonNode data) {
        JsonNode via = data.at("/actor/via");
        return Stream.of(
                        via.isObject()
                                ? "via " + via.path("kind").asText() + " "
                                        + via.path("id").asText()
                                : "",
                        Column.plain(data.at("/settings/name")),
                        Column.plain(data.path("changes")),
                        data.has("graceEndsAt")
                                ? "old secret works until "
                                        + data.path("graceEndsAt").asText()
                                : "",
                        data.has("count") ? Output.count(data.path("count").asLong(), "key") : "",
                        Column.plain(data.path("reason")))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(": "));
    }
}

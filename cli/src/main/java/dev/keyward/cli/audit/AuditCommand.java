package dev.keyward.cli.audit;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.lists.ListOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.cli.output.Output;
import dev.keyward.cli.output.Table;
import dev.keyward.schemas.answers.EventAnswer;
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
        subcommands = AuditExport.class)
public final class AuditCommand implements Runnable {
    private static final List<Column<EventAnswer.Summary>> COLUMNS = List.of(
            Column.time("TIME", EventAnswer.Summary::time),
            Column.of("EVENT", event -> event.type().replace("dev.keyward.", "")),
            Column.of("OWNER", event -> event.data().owner()),
            Column.of("KEY", event -> event.data().keyId()),
            Column.of("KIND", event -> event.data().actor().kind()),
            Column.of("ACTOR", event -> event.data().actor().id()),
            Column.of("DETAILS", event -> details(event.data())));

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
        ApiRequest call = filters.call(client);
        if (!follow) {
            list.print(client, call, "events", EventAnswer.Summary.class, COLUMNS);
            return;
        }
        Output output = client.output();
        Table<EventAnswer.Summary> table = new Table<>(output, COLUMNS);
        Consumer<JsonNode> print = client.json()
                ? event -> output.line(event.toString())
                : event -> table.add(List.of(ApiResponse.read(event, EventAnswer.Summary.class)));
        new EventStream(client, call.query("cursor", list.cursor())).follow(list.most(client), print);
    }

    private static String details(EventAnswer.Data data) {
        EventAnswer.Who via = data.actor().via();
        return Stream.of(
                        via == null ? "" : "via " + via.kind() + " " + via.id(),
                        data.settings() == null
                                ? ""
                                : Column.plain(data.settings().name()),
                        Column.plain(data.changes()),
                        data.graceEndsAt() == null ? "" : "old secret works until " + data.graceEndsAt(),
                        data.count() == null ? "" : Output.count(data.count(), "key"),
                        Column.plain(data.reason()))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(": "));
    }
}

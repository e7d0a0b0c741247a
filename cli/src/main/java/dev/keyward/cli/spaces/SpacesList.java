package dev.keyward.cli.spaces;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.lists.ListOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.schemas.answers.SpaceSummary;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", description = "List the spaces that the admin key may read.")
final class SpacesList implements Runnable {
    private static final List<Column<SpaceSummary>> COLUMNS = List.of(
            Column.of("ID", SpaceSummary::id),
            Column.of("NAME", SpaceSummary::name),
            Column.of("PREFIX", SpaceSummary::keyPrefix),
            Column.of("ENABLED", SpaceSummary::enabled),
            Column.of(
                    "SCOPES",
                    space -> space.scopes() == null ? "any" : space.scopes().size()));

    @Mixin
    ListOptions list;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        list.print(client, ApiRequest.to("GET", "v1", "spaces"), "spaces", SpaceSummary.class, COLUMNS);
    }
}

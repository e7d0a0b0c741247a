package dev.keyward.cli.owners;

import dev.keyward.cli.lists.ListOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.schemas.answers.OwnerAnswer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "list", description = "List the owners that have keys or settings.")
final class OwnersList implements Runnable {
    private static final List<Column<OwnerAnswer>> COLUMNS = List.of(
            Column.of("OWNER", OwnerAnswer::owner),
            Column.of("ENABLED", OwnerAnswer::enabled),
            Column.of("LIVE KEYS", OwnerAnswer::liveKeys),
            Column.of("DENIED SCOPES", OwnerAnswer::deniedScopes),
            Column.of("PLAN", OwnerAnswer::plan));

    @Option(names = "--plan", paramLabel = "NAME", description = "Only the owners on this plan.")
    @Nullable
    String plan;

    @Option(names = "--search", paramLabel = "TEXT", description = "Only those with this in their name.")
    @Nullable
    String search;

    @Mixin
    ListOptions list;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        list.print(
                client,
                client.inSpace("GET", "owners").filter("q", search).filter("plan", plan),
                "owners",
                OwnerAnswer.class,
                COLUMNS);
    }
}

package dev.keyward.cli.keys;

import dev.keyward.cli.lists.ListOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.schemas.answers.KeyAnswer;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "list",
        description = {"List keys, newest first.", "%n  keyward keys list --status active --unused-since 90d"})
final class KeysList implements Runnable {
    static final List<Column<KeyAnswer>> COLUMNS = List.of(
            Column.of("ID", KeyAnswer::id),
            Column.of("OWNER", KeyAnswer::owner),
            Column.of("NAME", KeyAnswer::name),
            Column.of("PREFIX", KeyAnswer::prefix),
            Column.of("STATUS", KeyAnswer::status),
            Column.time("LAST USED", KeyAnswer::lastUsedAt),
            Column.time("EXPIRES", KeyAnswer::expiresAt),
            Column.of("SCOPES", KeyAnswer::scopes));

    @Mixin
    KeyFilters filters;

    @Mixin
    ListOptions list;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        list.print(client, filters.call(client), "keys", KeyAnswer.class, COLUMNS);
    }
}

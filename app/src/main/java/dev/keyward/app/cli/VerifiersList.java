package dev.keyward.app.cli;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", description = "List the verifiers, and how far behind each is.")
final class VerifiersList implements Runnable {
    private static final List<Column> COLUMNS = List.of(
            Column.of("ID", "id"),
            Column.of("REGION", "region"),
            Column.of("STATUS", "status"),
            Column.of("LAG", "lag"),
            Column.time("LAST SEEN", "lastSeenAt"),
            Column.time("ANSWERS UNTIL", "answersUntil"),
            Column.of("VERSION", "version"),
            Column.of("LEVEL", "formatLevel"));

    @Mixin
    ListOptions list;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        print(list, client);
    }

    static void print(ListOptions list, ClientOptions client) {
        list.print(client, Call.to("GET", "v1", "verifiers"), "verifiers", COLUMNS);
    }
}

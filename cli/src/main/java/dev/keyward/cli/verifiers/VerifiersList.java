package dev.keyward.cli.verifiers;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.lists.ListOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.schemas.answers.VerifierAnswer;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", description = "List the verifiers, and how far behind each is.")
final class VerifiersList implements Runnable {
    private static final List<Column<VerifierAnswer>> COLUMNS = List.of(
            Column.of("ID", VerifierAnswer::id),
            Column.of("REGION", VerifierAnswer::region),
            Column.of("STATUS", VerifierAnswer::status),
            Column.of("LAG", VerifierAnswer::lag),
            Column.time("LAST SEEN", VerifierAnswer::lastSeenAt),
            Column.time("ANSWERS UNTIL", VerifierAnswer::answersUntil),
            Column.of("VERSION", VerifierAnswer::version),
            Column.of("LEVEL", VerifierAnswer::formatLevel));

    @Mixin
    ListOptions list;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        print(list, client);
    }

    static void print(ListOptions list, ClientOptions client) {
        list.print(client, ApiRequest.to("GET", "v1", "verifiers"), "verifiers", VerifierAnswer.class, COLUMNS);
    }
}

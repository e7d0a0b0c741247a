package dev.keyward.cli.webhooks;

import static java.util.Objects.requireNonNull;

import dev.keyward.cli.lists.ListOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.schemas.webhooks.WebhookAnswer;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", description = "List the webhooks, and how far behind each is.")
final class WebhooksList implements Runnable {
    private static final List<Column<WebhookAnswer>> COLUMNS = List.of(
            Column.of("ID", WebhookAnswer::id),
            Column.of(
                    "STATUS",
                    webhook -> requireNonNull(webhook.state()).status().label()),
            Column.of("PENDING", webhook -> requireNonNull(webhook.state()).pendingEvents()),
            Column.of("URL", WebhookAnswer::url),
            Column.of("DESCRIPTION", WebhookAnswer::description));

    @Mixin
    ListOptions list;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        list.print(client, client.inSpace("GET", "webhooks"), "webhooks", WebhookAnswer.class, COLUMNS);
    }
}

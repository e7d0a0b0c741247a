package dev.keyward.cli.webhooks;

import dev.keyward.cli.lists.ListOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.schemas.webhooks.DeliveryAttempt;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "deliveries", description = "List a webhook's latest attempts, newest first.")
final class WebhooksDeliveries implements Runnable {
    private static final List<Column<DeliveryAttempt>> COLUMNS = List.of(
            Column.time("TIME", DeliveryAttempt::time),
            Column.of("EVENT", DeliveryAttempt::eventId),
            Column.of("TYPE", DeliveryAttempt::type),
            Column.of("STATUS", DeliveryAttempt::status),
            Column.of("ERROR", DeliveryAttempt::error),
            Column.of("ANSWER", DeliveryAttempt::answer));

    @Mixin
    WebhookArgument webhook;

    @Mixin
    ListOptions list;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        list.print(client, webhook.call(client, "GET", "deliveries"), "deliveries", DeliveryAttempt.class, COLUMNS);
    }
}

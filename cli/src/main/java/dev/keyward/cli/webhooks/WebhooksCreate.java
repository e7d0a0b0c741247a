package dev.keyward.cli.webhooks;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.webhooks.WebhookSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "create",
        description = {
            "Send events to a URL from now on, and show the signing secret once.",
            "%n  keyward webhooks create https://example.com/hooks --types key.revoked"
        })
final class WebhooksCreate implements Runnable {
    @Parameters(paramLabel = "URL", description = "The receiver.")
    String receiver;

    @Option(names = "--types", split = ",", paramLabel = "TYPE", description = "The event types to send. Default: all.")
    @Nullable
    List<String> types;

    @Option(names = "--description", paramLabel = "TEXT", description = "A note for people.")
    @Nullable
    String description;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiRequest call =
                client.inSpace("POST", "webhooks").json(new WebhookSettings(receiver, types, description, true));
        client.output().fields(write.send(client, call), "webhook", "secret");
    }
}

package dev.keyward.cli.webhooks;

import dev.keyward.cli.options.ClientOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "get", description = "Show a webhook, with its last failure.")
final class WebhooksGet implements Runnable {
    @Mixin
    WebhookArgument webhook;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        client.output().fields(client.admin().send(webhook.call(client, "GET")));
    }
}

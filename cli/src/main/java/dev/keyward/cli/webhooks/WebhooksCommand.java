package dev.keyward.cli.webhooks;

import picocli.CommandLine.Command;

/** {@code keyward webhooks}. */
@Command(
        name = "webhooks",
        description = "Send a space's events to other services.",
        subcommands = {
            WebhooksCreate.class,
            WebhooksList.class,
            WebhooksGet.class,
            WebhooksUpdate.class,
            WebhookWrite.Enable.class,
            WebhookWrite.Disable.class,
            WebhooksTest.class,
            WebhooksDeliveries.class,
            WebhookWrite.Rotate.class,
            WebhookWrite.Replay.class,
            WebhookWrite.Delete.class
        })
public final class WebhooksCommand {}

package dev.keyward.cli.webhooks;

import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.schemas.webhooks.DeliveryAttempt;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "test", description = "Send a test event now. The exit code is 1 if the receiver does not take it.")
final class WebhooksTest implements Callable<Integer> {
    @Mixin
    WebhookArgument webhook;

    @Mixin
    ClientOptions client;

    @Override
    public Integer call() {
        ApiResponse answer = client.admin().send(webhook.call(client, "POST", "test"));
        DeliveryAttempt attempt = answer.as(DeliveryAttempt.class);
        client.output().result(answer, attempt.summary());
        return attempt.delivered() ? 0 : 1;
    }
}

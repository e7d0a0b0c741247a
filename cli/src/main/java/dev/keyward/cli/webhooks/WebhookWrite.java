package dev.keyward.cli.webhooks;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.FlagValues;
import dev.keyward.cli.options.IfMatchOption;
import dev.keyward.cli.options.WriteOptions;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that changes one webhook, and prints the answer. */
abstract class WebhookWrite implements Runnable {
    @Command(name = "enable", description = "Switch a webhook on. It goes on where it stopped.")
    static final class Enable extends WebhookWrite {
        @Override
        ApiRequest request() {
            return webhook.call(client, "PATCH").json(Map.of("enabled", true));
        }
    }

    @Command(name = "disable", description = "Switch a webhook off. Its events wait.")
    static final class Disable extends WebhookWrite {
        @Override
        ApiRequest request() {
            return webhook.call(client, "PATCH").json(Map.of("enabled", false));
        }
    }

    @Command(
            name = "rotate",
            description = "Give a webhook a new secret, and show it once. The old one signs too, for a day.")
    static final class Rotate extends WebhookWrite {
        @Override
        ApiRequest request() {
            return webhook.call(client, "POST", "rotate");
        }
    }

    @Command(name = "replay", description = "Send every event since a time again, and switch the webhook on.")
    static final class Replay extends WebhookWrite {
        @Option(
                names = "--from",
                required = true,
                paramLabel = "TIME",
                converter = FlagValues.Past.class,
                description = "A time with an offset, a date, or how long ago, such as 12h or 7d.")
        String from;

        @Override
        ApiRequest request() {
            return webhook.call(client, "POST", "replay").json(Map.of("from", from));
        }
    }

    @Command(name = "delete", description = "Delete a webhook, for good.")
    static final class Delete extends WebhookWrite {
        @Override
        ApiRequest request() {
            return webhook.call(client, "DELETE");
        }
    }

    @Mixin
    WebhookArgument webhook;

    @Mixin
    IfMatchOption ifMatch;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    abstract ApiRequest request();

    @Override
    public final void run() {
        client.output().fields(write.send(client, ifMatch.on(client, request())), "webhook", "secret");
    }
}

package dev.keyward.cli.webhooks;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import picocli.CommandLine.Parameters;

/** The webhook that a command is about. */
final class WebhookArgument {
    @Parameters(index = "0", paramLabel = "ID", description = "The webhook's id.")
    String id;

    ApiRequest call(ClientOptions client, String method, String... segments) {
        return client.inSpace(method, "webhooks", id).under(segments);
    }
}

package dev.keyward.cli.webhooks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.schemas.codec.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "update", description = "Change a webhook. What is not named stays.")
final class WebhooksUpdate extends WebhookWrite {
    @Option(names = "--receiver", paramLabel = "URL", description = "Where to send events, also those that wait.")
    @Nullable
    String receiver;

    @Option(names = "--types", split = ",", paramLabel = "TYPE", description = "The event types to send, or all.")
    @Nullable
    List<String> types;

    @Option(names = "--description", paramLabel = "TEXT", description = "A note for people. An empty one clears it.")
    @Nullable
    String description;

    @Override
    ApiRequest request() {
        ObjectNode patch = Json.object();
        if (receiver != null) {
            patch.put("url", receiver);
        }
        if (types != null) {
            patch.set("types", Json.tree(types.equals(List.of("all")) ? null : types));
        }
        if (description != null) {
            patch.put("description", description.isEmpty() ? null : description);
        }
        if (patch.isEmpty()) {
            throw client.wrongUsage("Name what to change: --receiver, --types or --description.");
        }
        return webhook.call(client, "PATCH").json(patch);
    }
}

package dev.keyward.cli.spaces;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The space that a command is about. */
final class SpaceArgument {
    @Parameters(arity = "0..1", paramLabel = "ID", description = "The space, in place of --space.")
    @Nullable
    String id;

    ApiRequest get(ClientOptions client, String... below) {
        return to("GET", client, below);
    }

    ApiRequest to(String method, ClientOptions client, String... below) {
        return ApiRequest.to(method, "v1", "spaces", id == null ? client.space() : id)
                .under(below);
    }
}

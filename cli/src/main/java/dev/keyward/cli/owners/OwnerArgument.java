package dev.keyward.cli.owners;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import picocli.CommandLine.Parameters;

/** The owner that a command acts on. */
final class OwnerArgument {
    @Parameters(index = "0", paramLabel = "OWNER", description = "The user, team or project. Letter case counts.")
    String name;

    ApiRequest call(ClientOptions client, String method, String... below) {
        return client.inSpace(method, "owners", name).under(below);
    }
}

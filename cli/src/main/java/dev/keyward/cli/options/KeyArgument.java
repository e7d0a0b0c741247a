package dev.keyward.cli.options;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.schemas.keys.Secret;
import picocli.CommandLine.Parameters;

/** The key that a command acts on. */
public final class KeyArgument {
    @Parameters(index = "0", paramLabel = "ID", description = "The key's id, such as key_m4xq2a...")
    String id;

    public String id() {
        return id;
    }

    public ApiRequest call(ClientOptions client, String method, String... below) {
        return client.inSpace(method, "keys", notASecret(client, id)).under(below);
    }

    /** A secret in a URL would end up in the logs of any proxy on the way. */
    public static String notASecret(ClientOptions client, String id) {
        if (Secret.of(id).hasValidChecksum()) {
            throw client.wrongUsage("That is a secret, not a key's id. 'keyward keys lookup' finds its id.");
        }
        return id;
    }
}

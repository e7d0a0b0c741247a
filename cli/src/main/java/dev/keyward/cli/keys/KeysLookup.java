package dev.keyward.cli.keys;

import dev.keyward.cli.client.ApiClient;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.SecretArgument;
import dev.keyward.schemas.requests.KeyLookup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "lookup",
        description = {
            "Find the key that a secret belongs to. This does not count as a use.",
            "%n  keyward keys lookup < leaked.txt"
        })
final class KeysLookup implements Runnable {
    @Mixin
    SecretArgument secret;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiClient api = client.admin();
        KeyLookup lookup = new KeyLookup(secret.read(client.terminal()));
        client.output().fields(api.send(client.inSpace("POST", "keys", "lookup").json(lookup)));
    }
}

package dev.keyward.cli.keys;

import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.requests.NewKey;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "create",
        description = {
            "Create a key, and show its secret once.",
            "%n  keyward keys create --owner team-7 --name CI --scopes builds:read"
        })
final class KeysCreate implements Runnable {
    @Option(
            names = "--owner",
            required = true,
            paramLabel = "OWNER",
            description = "The user, team or project that holds it. Required.")
    String owner;

    @Option(names = "--name", required = true, paramLabel = "NAME", description = "What its owner calls it. Required.")
    String name;

    @Option(names = "--credits", paramLabel = "N", description = "Give it a balance of its own.")
    @Nullable
    Long credits;

    @Mixin
    KeySettingsOptions settings;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        NewKey key = new NewKey(owner, settings.patch(client).with(KeyField.NAME, name), credits);
        client.output().fields(write.send(client, client.inSpace("POST", "keys").json(key)));
    }
}

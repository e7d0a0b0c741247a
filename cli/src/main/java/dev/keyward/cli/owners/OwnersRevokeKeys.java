package dev.keyward.cli.owners;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.cli.output.Output;
import dev.keyward.schemas.answers.RevokedKeys;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "revoke-keys", description = "Revoke all of an owner's keys, in one step and for good.")
final class OwnersRevokeKeys implements Runnable {
    @Mixin
    OwnerArgument owner;

    @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the history.")
    @Nullable
    String reason;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiRequest call = owner.call(client, "POST", "revoke-keys").query("reason", reason);
        ApiResponse result = write.send(client, call);
        String keys = Output.count(result.as(RevokedKeys.class).revoked(), "key");
        client.output().result(result, "Revoked " + keys + " of " + owner.name + ".");
    }
}

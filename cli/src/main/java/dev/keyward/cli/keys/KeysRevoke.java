package dev.keyward.cli.keys;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.IfMatchOption;
import dev.keyward.cli.options.KeyArgument;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.answers.KeyAnswer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "revoke", description = "Revoke a key, for good.")
final class KeysRevoke implements Runnable {
    @Mixin
    KeyArgument key;

    @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the history.")
    @Nullable
    String reason;

    @Mixin
    IfMatchOption ifMatch;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiRequest call = key.call(client, "DELETE").query("reason", reason);
        ApiResponse answer = write.send(client, ifMatch.on(client, call));
        KeyAnswer revoked = answer.as(KeyAnswer.class);
        client.output().result(answer, "Revoked %s (%s, of %s).".formatted(key.id(), revoked.name(), revoked.owner()));
    }
}

package dev.keyward.cli.keys;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.FlagValues;
import dev.keyward.cli.options.IfMatchOption;
import dev.keyward.cli.options.KeyArgument;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.requests.Rotation;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "rotate",
        description = {"Give a key a new secret, and show it once.", "%n  keyward keys rotate ID --grace 24h"})
final class KeysRotate implements Runnable {
    @Mixin
    KeyArgument key;

    @Option(
            names = "--grace",
            paramLabel = "TIME",
            converter = FlagValues.Span.class,
            description = "How long the old secret still works, such as 15m, up to 30d. Default: 0.")
    Duration grace = Duration.ZERO;

    @Mixin
    IfMatchOption ifMatch;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiRequest call = key.call(client, "POST", "rotate").json(new Rotation(grace.toSeconds()));
        client.output().fields(write.send(client, ifMatch.on(client, call)));
    }
}

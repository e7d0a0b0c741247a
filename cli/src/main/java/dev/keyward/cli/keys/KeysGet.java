package dev.keyward.cli.keys;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.FlagValues;
import dev.keyward.cli.options.KeyArgument;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "get", description = "Show a key, as it is or as it was.")
final class KeysGet implements Runnable {
    @Mixin
    KeyArgument key;

    @Option(
            names = "--at",
            paramLabel = "TIME",
            converter = FlagValues.Past.class,
            description = "As it was at a time with an offset, a date, or so long ago, such as 7d.")
    @Nullable
    String at;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiRequest call = key.call(client, "GET").filter("at", at);
        client.output().fields(client.admin().send(call));
    }
}

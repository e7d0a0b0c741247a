package dev.keyward.cli.keys;

import dev.keyward.cli.credits.CreditOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.KeyArgument;
import dev.keyward.cli.options.WriteOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "credits", description = "Show or change a key's own balance.")
final class KeysCredits implements Runnable {
    @Mixin
    KeyArgument key;

    @Mixin
    CreditOptions credits;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        credits.run(client, write, method -> key.call(client, method, "credits"));
    }
}

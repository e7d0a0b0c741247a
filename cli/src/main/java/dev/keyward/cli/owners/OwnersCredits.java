package dev.keyward.cli.owners;

import dev.keyward.cli.credits.CreditOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.WriteOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "credits", description = "Show or change the balance that an owner's keys and logins share.")
final class OwnersCredits implements Runnable {
    @Mixin
    OwnerArgument owner;

    @Mixin
    CreditOptions credits;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        credits.run(client, write, method -> owner.call(client, method, "credits"));
    }
}

package dev.keyward.cli.owners;

import dev.keyward.cli.options.ClientOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "get", description = "Show an owner's settings.")
final class OwnersGet implements Runnable {
    @Mixin
    OwnerArgument owner;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        client.output().fields(client.admin().send(owner.call(client, "GET")));
    }
}

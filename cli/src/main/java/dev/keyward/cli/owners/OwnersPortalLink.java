package dev.keyward.cli.owners;

import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.WriteOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "portal-link",
        description = "Make a link to an owner's own key page. It opens once, within 10 minutes.")
final class OwnersPortalLink implements Runnable {
    @Mixin
    OwnerArgument owner;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        client.output().fields(write.send(client, owner.call(client, "POST", "portal-link")));
    }
}

package dev.keyward.cli.verifiers;

import dev.keyward.cli.lists.ListOptions;
import dev.keyward.cli.options.ClientOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code keyward verifiers}, which on its own lists them. */
@Command(
        name = "verifiers",
        description = "List the fleet of verifiers, or forget one that is gone.",
        subcommands = {VerifiersList.class, VerifiersForget.class})
public final class VerifiersCommand implements Runnable {
    @Mixin
    ListOptions list;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        VerifiersList.print(list, client);
    }
}

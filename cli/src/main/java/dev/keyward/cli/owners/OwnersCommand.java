package dev.keyward.cli.owners;

import picocli.CommandLine.Command;

/** {@code keyward owners}. */
@Command(
        name = "owners",
        description = "See, limit and switch off those who hold keys.",
        subcommands = {
            OwnersList.class,
            OwnersGet.class,
            OwnersUpdate.class,
            OwnersSwitch.Enable.class,
            OwnersSwitch.Disable.class,
            OwnersRevokeKeys.class,
            OwnersPortalLink.class,
            OwnersCredits.class,
        })
public final class OwnersCommand {}

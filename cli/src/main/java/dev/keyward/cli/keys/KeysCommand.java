package dev.keyward.cli.keys;

import picocli.CommandLine.Command;

/** {@code keyward keys}. */
@Command(
        name = "keys",
        description = "Create, find, change and revoke keys.",
        subcommands = {
            KeysCreate.class,
            KeysList.class,
            KeysGet.class,
            KeysUpdate.class,
            KeysSwitch.Enable.class,
            KeysSwitch.Disable.class,
            KeysRotate.class,
            KeysRevoke.class,
            KeysLookup.class,
            KeysUsage.class,
            KeysCredits.class,
            KeysInspect.class,
            KeysExport.class,
        })
public final class KeysCommand {}

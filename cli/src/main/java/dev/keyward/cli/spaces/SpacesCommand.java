package dev.keyward.cli.spaces;

import picocli.CommandLine.Command;

/** {@code keyward spaces}. */
@Command(
        name = "spaces",
        description = "Set up and see spaces: each is one API's keys, scopes and rules.",
        subcommands = {
            SpacesCreate.class,
            SpacesApply.class,
            SpacesList.class,
            SpacesGet.class,
            SpacesSummary.class,
            SpacesUsage.class,
            SpacesRotateSigningKey.class
        })
public final class SpacesCommand {}

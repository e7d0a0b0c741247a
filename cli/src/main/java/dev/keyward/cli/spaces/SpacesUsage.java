package dev.keyward.cli.spaces;

import dev.keyward.cli.lists.UsageTable;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.PeriodOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "usage", description = "Count a space's checks by hour and outcome.")
final class SpacesUsage implements Runnable {
    @Mixin
    SpaceArgument space;

    @Mixin
    PeriodOptions period;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        UsageTable.print(client, period.on(space.get(client, "usage")));
    }
}

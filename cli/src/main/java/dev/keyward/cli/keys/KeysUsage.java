package dev.keyward.cli.keys;

import dev.keyward.cli.lists.UsageTable;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.KeyArgument;
import dev.keyward.cli.options.PeriodOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "usage", description = "Count a key's checks by hour and outcome.")
final class KeysUsage implements Runnable {
    @Mixin
    KeyArgument key;

    @Mixin
    PeriodOptions period;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        UsageTable.print(client, period.on(key.call(client, "GET", "usage")));
    }
}

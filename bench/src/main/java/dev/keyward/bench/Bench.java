package dev.keyward.bench;

import dev.keyward.bench.bulk.BulkCommand;
import dev.keyward.bench.checks.ChecksCommand;
import dev.keyward.bench.credits.CreditsCommand;
import dev.keyward.bench.faults.FaultsCommand;
import dev.keyward.bench.notices.NoticesCommand;
import dev.keyward.bench.proxy.ProxyCommand;
import dev.keyward.bench.service.ServiceCommand;
import dev.keyward.bench.soak.SoakCommand;
import dev.keyward.bench.tokens.TokensCommand;
import dev.keyward.bench.upgrade.UpgradeCommand;
import dev.keyward.bench.webhooks.WebhooksCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** What {@code bench/run} starts. */
@Command(
        name = "bench/run",
        description =
                "Keyward's benchmarks, its fault run and its upgrade run. All use loopback only, and stop by themselves.",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        sortOptions = false,
        usageHelpWidth = 100,
        subcommands = {
            ChecksCommand.class,
            ServiceCommand.class,
            BulkCommand.class,
            ProxyCommand.class,
            WebhooksCommand.class,
            NoticesCommand.class,
            TokensCommand.class,
            CreditsCommand.class,
            CommandLine.HelpCommand.class,
            FaultsCommand.class,
            UpgradeCommand.class,
            SoakCommand.class,
        })
public final class Bench {
    private Bench() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }
}

package dev.keyward.cli;

import dev.keyward.cli.audit.AuditCommand;
import dev.keyward.cli.importing.ImportCommand;
import dev.keyward.cli.keys.KeysCommand;
import dev.keyward.cli.owners.OwnersCommand;
import dev.keyward.cli.spaces.SpacesCommand;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.cli.verifiers.VerifiersCommand;
import dev.keyward.cli.verify.VerifyCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Stands in for the root command, which is in the module that also has the server. */
@Command(
        name = "keyward",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        subcommands = {
            KeysCommand.class,
            OwnersCommand.class,
            SpacesCommand.class,
            VerifyCommand.class,
            AuditCommand.class,
            VerifiersCommand.class,
            ImportCommand.class
        })
public record ClientCommands(Terminal terminal) implements Terminal.Source {
    public static CommandLine on(Terminal terminal) {
        return new CommandLine(new ClientCommands(terminal));
    }
}

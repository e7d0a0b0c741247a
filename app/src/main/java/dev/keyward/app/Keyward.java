package dev.keyward.app;

import dev.keyward.app.archive.BackupCommand;
import dev.keyward.app.archive.RebuildCommand;
import dev.keyward.app.archive.RestoreCommand;
import dev.keyward.app.cli.AuditCommand;
import dev.keyward.app.cli.CompletionCommand;
import dev.keyward.app.cli.DemoCommand;
import dev.keyward.app.cli.KeysCommand;
import dev.keyward.app.cli.OwnersCommand;
import dev.keyward.app.cli.SpacesCommand;
import dev.keyward.app.cli.UpgradeCommand;
import dev.keyward.app.cli.VerifiersCommand;
import dev.keyward.app.cli.VerifyCommand;
import dev.keyward.app.importing.ImportCommand;
import dev.keyward.app.serve.ServeCommand;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ScopeType;

/** The {@code keyward} command. */
@Command(
        name = "keyward",
        description = "A self-hosted API-key registry.",
        scope = ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Keyward.Version.class,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        descriptionHeading = "%n",
        parameterListHeading = "%nArguments:%n",
        optionListHeading = "%nFlags:%n",
        commandListHeading = "%nCommands:%n",
        footerHeading = "%n",
        footer = "Exit codes: 0 done, 1 refused or failed, 2 wrong usage.",
        subcommands = {
            ServeCommand.class,
            KeysCommand.class,
            OwnersCommand.class,
            SpacesCommand.class,
            VerifyCommand.class,
            AuditCommand.class,
            VerifiersCommand.class,
            UpgradeCommand.class,
            CompletionCommand.class,
            ImportCommand.class,
            DemoCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            RebuildCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Keyward {
    /** What Java puts in place of bytes that it cannot decode. */
    private static final char UNDECODED = '\uFFFD';

    private final Terminal terminal;

    private Keyward(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] arguments) {
        Surroundings.neutralize();
        System.exit(run(Terminal.system(), arguments));
    }

    /** Runs a command in this process, and returns its exit code. */
    public static int run(Terminal terminal, String... arguments) {
        return run(commands(terminal), terminal, arguments);
    }

    static CommandLine commands(Terminal terminal) {
        return new CommandLine(new Keyward(terminal));
    }

    static int run(CommandLine commands, Terminal terminal, String... arguments) {
        if (Stream.of(arguments).anyMatch(word -> word.indexOf(UNDECODED) >= 0)) {
            // Taken as it is, the text would name another owner, or be stored wrong.
            terminal.warn("An argument is not text in this locale's encoding. Set LC_ALL=C.UTF-8, and use UTF-8.");
            return ExitCode.USAGE;
        }
        Failures failures = new Failures(terminal);
        int code = commands.setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false) // "@ada" is an owner, not a file of arguments.
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setDefaultValueProvider(new Variables(terminal, List.of(arguments)))
                .setHelpFactory(Variables::help)
                .setParameterExceptionHandler(failures)
                .setExecutionExceptionHandler(failures)
                .execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
        if (terminal.out().hasLostOutput() && code == ExitCode.OK) {
            terminal.warn("Standard output is closed or full, so the output is incomplete.");
            return ExitCode.SOFTWARE;
        }
        return arguments.length == 0 ? ExitCode.USAGE : code;
    }

    Terminal terminal() {
        return terminal;
    }

    /** The version in the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Keyward.class.getPackage().getImplementationVersion();
            return new String[] {"keyward " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}

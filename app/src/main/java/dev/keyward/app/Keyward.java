package dev.keyward.app;

import dev.keyward.app.archive.AuditVerify;
import dev.keyward.app.archive.BackupCommand;
import dev.keyward.app.archive.RebuildCommand;
import dev.keyward.app.archive.RestoreCommand;
import dev.keyward.app.serve.ServeCommand;
import dev.keyward.cli.audit.AuditCommand;
import dev.keyward.cli.demo.DemoCommand;
import dev.keyward.cli.importing.ImportCommand;
import dev.keyward.cli.keys.KeysCommand;
import dev.keyward.cli.owners.OwnersCommand;
import dev.keyward.cli.spaces.SpacesCommand;
import dev.keyward.cli.terminal.CommandRunner;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.cli.upgrade.UpgradeCommand;
import dev.keyward.cli.verifiers.VerifiersCommand;
import dev.keyward.cli.verify.VerifyCommand;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Objects;
import java.util.TimeZone;
import picocli.CommandLine;
import picocli.CommandLine.Command;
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
public final class Keyward implements Terminal.Source {

    private final Terminal terminal;

    private Keyward(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] arguments) {
        // The machine's language and time zone must change no result. Some libraries keep what they first saw.
        Locale.setDefault(Locale.ROOT);
        TimeZone.setDefault(TimeZone.getTimeZone(ZoneOffset.UTC));
        System.exit(run(Terminal.system(), arguments));
    }

    /** Runs a command in this process, and returns its exit code. */
    public static int run(Terminal terminal, String... arguments) {
        return CommandRunner.run(commands(terminal), terminal, arguments);
    }

    static CommandLine commands(Terminal terminal) {
        CommandLine root = new CommandLine(new Keyward(terminal));
        // It reads the topics, which the module of its parent cannot.
        Objects.requireNonNull(root.getSubcommands().get("audit")).addSubcommand(new AuditVerify());
        return root;
    }

    @Override
    public Terminal terminal() {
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

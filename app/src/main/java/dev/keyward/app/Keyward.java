package dev.keyward.app;

import dev.keyward.app.archive.AuditVerify;
import dev.keyward.app.archive.BackupCommand;
import dev.keyward.app.archive.RebuildCommand;
import dev.keyward.app.archive.RestoreCommand;
import dev.keyward.app.serve.ServeCommand;
import dev.keyward.cli.audit.AuditCommand;
import dev.keyward.cli.credits.UsageCommand;
import dev.keyward.cli.demo.DemoCommand;
import dev.keyward.cli.importing.ImportCommand;
import dev.keyward.cli.keys.KeysCommand;
import dev.keyward.cli.owners.OwnersCommand;
import dev.keyward.cli.spaces.SpacesCommand;
import dev.keyward.cli.status.StatusCommand;
import dev.keyward.cli.terminal.CommandRunner;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.cli.upgrade.UpgradeCommand;
import dev.keyward.cli.verifiers.VerifiersCommand;
import dev.keyward.cli.verify.VerifyCommand;
import dev.keyward.cli.webhooks.WebhooksCommand;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
        footer = "Exit codes: 0 done, 1 refused or failed, 2 wrong usage.")
public final class Keyward implements Terminal.Source {

    private static final Set<String> NEED_ALL_COMMANDS = Set.of("help", "completion");

    private final Terminal terminal;

    private Keyward(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] arguments) {
        // The machine's language and time zone must change no result. Some libraries keep what they first saw.
        Locale.setDefault(Locale.ROOT);
        TimeZone.setDefault(TimeZone.getTimeZone(ZoneOffset.UTC));
        // Undertow would pick the Log4j that comes with Kafka, which has no settings and prints in a format of its own.
        System.setProperty("org.jboss.logging.provider", "slf4j");
        System.exit(run(Terminal.system(), arguments));
    }

    /** Runs a command in this process, and returns its exit code. */
    public static int run(Terminal terminal, String... arguments) {
        // Picocli takes long to read a command's annotations, so only the one that the first word names is built.
        String first = arguments.length == 0 ? "" : arguments[0];
        Class<?> named =
                NEED_ALL_COMMANDS.contains(first) ? null : subcommands().get(first);
        CommandLine commands = named == null ? commands(terminal) : commands(terminal, Map.of(first, named));
        return CommandRunner.run(commands, terminal, arguments);
    }

    static CommandLine commands(Terminal terminal) {
        return commands(terminal, subcommands());
    }

    private static CommandLine commands(Terminal terminal, Map<String, Class<?>> subcommands) {
        CommandLine root = new CommandLine(new Keyward(terminal));
        subcommands.forEach(root::addSubcommand);
        CommandLine audit = root.getSubcommands().get("audit");
        if (audit != null) {
            // It reads the topics, which the module of its parent cannot.
            audit.addSubcommand(AuditVerify.class);
        }
        return root;
    }

    /** By name, in the order of the help. */
    static Map<String, Class<?>> subcommands() {
        Map<String, Class<?>> commands = new LinkedHashMap<>();
        commands.put("serve", ServeCommand.class);
        commands.put("status", StatusCommand.class);
        commands.put("keys", KeysCommand.class);
        commands.put("owners", OwnersCommand.class);
        commands.put("spaces", SpacesCommand.class);
        commands.put("verify", VerifyCommand.class);
        commands.put("usage", UsageCommand.class);
        commands.put("audit", AuditCommand.class);
        commands.put("webhooks", WebhooksCommand.class);
        commands.put("verifiers", VerifiersCommand.class);
        commands.put("upgrade", UpgradeCommand.class);
        commands.put("completion", CompletionCommand.class);
        commands.put("import", ImportCommand.class);
        commands.put("demo", DemoCommand.class);
        commands.put("backup", BackupCommand.class);
        commands.put("restore", RestoreCommand.class);
        commands.put("rebuild", RebuildCommand.class);
        commands.put("help", CommandLine.HelpCommand.class);
        return commands;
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

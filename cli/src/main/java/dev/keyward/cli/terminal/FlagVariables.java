package dev.keyward.cli.terminal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Makes every flag a variable too: {@code --data-dir} is {@code KEYWARD_DATA_DIR}. A typed flag wins. Arguments, which
 * name what a command acts on, never come from variables.
 */
public final class FlagVariables implements IDefaultValueProvider {
    private final Terminal terminal;
    private final List<String> arguments;

    FlagVariables(Terminal terminal, List<String> arguments) {
        this.terminal = terminal;
        this.arguments =
                arguments.stream().takeWhile(word -> !word.equals("--")).toList();
    }

    public static String nameOf(OptionSpec flag) {
        return "KEYWARD_" + flag.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
    }

    /** The flags of a command that took their values from variables. */
    public static List<OptionSpec> inUse(CommandSpec command) {
        FlagVariables variables = (FlagVariables) command.defaultValueProvider();
        return command.options().stream()
                .filter(flag -> variables.defaultValue(flag) != null)
                .toList();
    }

    /** The variables of a command's flags that are passed over, since a service link has set them. */
    public static List<String> takenByLinks(CommandSpec command) {
        Map<String, String> environment = Terminal.of(command).environment();
        return command.options().stream()
                .filter(FlagVariables::hasVariable)
                .map(FlagVariables::nameOf)
                .filter(name -> ServiceLinks.isLink(environment, name))
                .toList();
    }

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        // A typed switch must see no default, or picocli would set it to the opposite of the variable.
        if (!(argument instanceof OptionSpec flag) || !hasVariable(flag) || isTyped(flag)) {
            return null;
        }
        return terminal.variable(nameOf(flag))
                .map(value -> flag.typeInfo().isBoolean() ? asBoolean(value) : value)
                .map(value -> value.replace("$", "$$")) // picocli expands ${...} in a default.
                .orElse(null);
    }

    /** Help in which each flag's description ends with its variable. */
    static Help help(CommandSpec command, Help.ColorScheme colors) {
        return new Help(command, colors) {
            @Override
            public IOptionRenderer createDefaultOptionRenderer() {
                IOptionRenderer plain = super.createDefaultOptionRenderer();
                return (flag, labels, scheme) -> {
                    Ansi.Text[][] rows = plain.render(flag, labels, scheme);
                    if (hasVariable(flag)) {
                        Ansi.Text[] last = rows[rows.length - 1];
                        last[last.length - 1] = last[last.length - 1].concat(" [" + nameOf(flag) + "]");
                    }
                    return rows;
                };
            }
        };
    }

    /** Not --help and --version: images and build scripts often set a KEYWARD_VERSION of their own. */
    private static boolean hasVariable(OptionSpec flag) {
        return !flag.usageHelp() && !flag.versionHelp() && flag.longestName().startsWith("--");
    }

    private boolean isTyped(OptionSpec flag) {
        List<String> names = List.of(flag.names());
        return arguments.stream().anyMatch(word -> names.contains(word.split("=", 2)[0]));
    }

    private static String asBoolean(String value) {
        return switch (value.strip().toLowerCase(Locale.ROOT)) {
            case "1", "yes", "on", "true" -> "true";
            case "0", "no", "off", "false" -> "false";
            default -> value;
        };
    }
}

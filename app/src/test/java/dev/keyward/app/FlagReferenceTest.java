package dev.keyward.app;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.DocPage;
import dev.keyward.cli.terminal.Terminal;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The reference of the command line has every command, argument and flag that picocli knows, and no other. */
class FlagReferenceTest {
    private static final String FLAG = "`(--[a-z-]+)`";

    private final DocPage page = DocPage.at("docs/reference/cli.md");
    private final String serve = page.section("`keyward serve`").text();
    private final CommandSpec keyward = Keyward.commands(Terminal.of(
                    Map.of(),
                    InputStream.nullInputStream(),
                    OutputStream.nullOutputStream(),
                    OutputStream.nullOutputStream()))
            .getCommandSpec();

    @Test
    void everyCommandIsListedWithExactlyItsFlags() {
        Map<String, Set<String>> documented = new HashMap<>();
        documented.put("serve", Set.copyOf(DocPage.found(FLAG, serve)));
        for (List<String> row : page.section("Other commands").rows()) {
            DocPage.codeIn(row.get(0))
                    .forEach(usage -> documented.put(usage, flagsIn(row.get(1)).collect(toSet())));
        }

        assertThat(documented)
                .containsExactlyInAnyOrderEntriesOf(commandsUnder(keyward)
                        .collect(toMap(
                                FlagReferenceTest::usageOf,
                                command -> flagsOf(command)
                                        .map(OptionSpec::longestName)
                                        .collect(toSet()))));
    }

    @Test
    void theDefaultsOfServeAreTheRealOnes() {
        assertThat(DocPage.found("(`--[a-z-]+` \\(`[^`]+`\\))", serve))
                .containsExactlyInAnyOrderElementsOf(flagsOf(
                                keyward.subcommands().get("serve").getCommandSpec())
                        .filter(flag -> flag.defaultValue() != null)
                        .map(flag -> "`%s` (`%s`)"
                                .formatted(
                                        flag.longestName(), flag.defaultValue().toLowerCase(Locale.ROOT)))
                        .toList());
    }

    /** The flags of a cell, with those of the groups that it names in italics. */
    private Stream<String> flagsIn(String cell) {
        Map<String, String> groups =
                page.section("Groups of flags").rows().stream().collect(toMap(row -> row.get(0), row -> row.get(1)));
        return Stream.concat(
                DocPage.found(FLAG, cell).stream(),
                DocPage.found("(\\*[a-z-]+\\*)", cell).stream().flatMap(group -> {
                    assertThat(groups).containsKey(group);
                    return flagsIn(groups.get(group));
                }));
    }

    /** Leaves out a word such as {@code keys}, which only gathers other commands. */
    private static Stream<CommandSpec> commandsUnder(CommandSpec parent) {
        return parent.subcommands().values().stream()
                .map(command -> command.getCommandSpec())
                .flatMap(command -> Stream.concat(Stream.of(command), commandsUnder(command)))
                .filter(command -> command.subcommands().isEmpty()
                        || flagsOf(command).findAny().isPresent());
    }

    /** Such as {@code keys rotate ID}. */
    private static String usageOf(CommandSpec command) {
        StringBuilder usage = new StringBuilder(command.qualifiedName().substring("keyward ".length()));
        command.positionalParameters().forEach(argument -> usage.append(' ').append(argument.paramLabel()));
        return usage.toString();
    }

    private static Stream<OptionSpec> flagsOf(CommandSpec command) {
        return command.options().stream().filter(flag -> !flag.usageHelp() && !flag.versionHelp());
    }
}

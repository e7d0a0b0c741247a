package dev.keyward.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.cli.ClientCommands;
import dev.keyward.cli.Run;
import dev.keyward.schemas.keys.Secret;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

class CommandRunnerTest {
    @Command(name = "echo")
    static final class Echo implements Runnable {
        @Spec
        CommandSpec spec;

        @Option(names = "--admin-port", defaultValue = "8080", description = "Default: ${DEFAULT-VALUE}.")
        int port;

        @Option(names = "--loud")
        boolean loud;

        @Option(names = "--text")
        String text = "";

        @Parameters(arity = "0..1")
        String word = "";

        @Override
        public void run() {
            switch (word) {
                case "refuse" -> throw new CompletionException(new CommandFailure("--admin-port is\n  in use"));
                case "crash" -> throw new IllegalStateException("broken");
                default -> Terminal.of(spec).out().println(port + " " + loud + " " + text + word);
            }
        }
    }

    private static Run echo(Map<String, String> environment, String... words) {
        String[] arguments = Stream.concat(Stream.of("echo"), Stream.of(words)).toArray(String[]::new);
        return Run.capture(
                environment,
                new byte[0],
                terminal ->
                        CommandRunner.run(ClientCommands.on(terminal).addSubcommand(new Echo()), terminal, arguments));
    }

    @Test
    void aVariableSetsItsFlagAndATypedFlagWins() {
        Map<String, String> variables = Map.of("KEYWARD_ADMIN_PORT", "81", "KEYWARD_LOUD", "yes");
        assertThat(echo(variables).out()).startsWith("81 true");
        assertThat(echo(variables, "--admin-port=82", "--loud").out()).startsWith("82 true");
        assertThat(echo(variables, "--loud=false").out()).startsWith("81 false");
    }

    @Test
    void emptyVariablesAndThoseOfHelpAndArgumentsAreIgnored() {
        Map<String, String> variables =
                Map.of("KEYWARD_ADMIN_PORT", "", "KEYWARD_VERSION", "1.2", "KEYWARD_HELP", "1", "KEYWARD_WORD", "x");
        assertThat(echo(variables).out().strip()).isEqualTo("8080 false");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp://10.0.0.1:80", "udp://10.0.0.1:53", "sctp://10.0.0.1:9", "tcp://[fd00::1]:80"})
    void aServiceLinkSetsNoFlag(String link) {
        assertThat(echo(Map.of("KEYWARD_ADMIN_PORT", link)).succeeded().out()).startsWith("8080 ");
        assertThat(echo(Map.of("KEYWARD_TEXT", link)).out()).contains(link);
    }

    @Test
    void theNameOfALinkedContainerNamesNoKey() {
        Map<String, String> named = Map.of("KEYWARD_NAME", "/web/keyward");
        Map<String, String> linked = Map.of("KEYWARD_NAME", "/web/keyward", "KEYWARD_PORT", "tcp://172.17.0.2:8080");

        assertThat(ServiceLinks.isLink(linked, "KEYWARD_NAME")).isTrue();
        assertThat(ServiceLinks.isLink(named, "KEYWARD_NAME")).isFalse();
    }

    @Test
    void textIsTakenAsItIs() {
        String text = "${sys:user.dir} $5 $$ %n";
        assertThat(echo(Map.of("KEYWARD_TEXT", text)).out()).contains(text);
        assertThat(echo(Map.of(), "--text", text).out()).contains(text);
        assertThat(echo(Map.of(), "@pom.xml").out()).contains("@pom.xml");
    }

    @ParameterizedTest
    @ValueSource(strings = {"KEYWARD_ADMIN_PORT", "KEYWARD_LOUD"})
    void aBadValueNamesItsVariable(String variable) {
        assertThat(echo(Map.of(variable, "maybe")).failedWith(2)).contains("is set by " + variable);
    }

    @Test
    void helpShowsEachFlagsVariable() {
        assertThat(echo(Map.of(), "--help").succeeded().out())
                .contains("Default: 8080. [KEYWARD_ADMIN_PORT]")
                .doesNotContain("KEYWARD_HELP");
    }

    @Test
    void failuresAreOneLine() {
        assertThat(echo(Map.of(), "refuse").failedWith(1)).isEqualTo("keyward: --admin-port is in use.");
        assertThat(echo(Map.of(), "crash").failedWith(1)).contains("broken", "KEYWARD_DEBUG");
    }

    @Test
    void wrongUsageSuggestsAFlagAndRepeatsNoSecret() {
        String secret = Secret.generate("kw_").reveal();
        assertThat(echo(Map.of(), "--lou").failedWith(2)).contains("Did you mean --loud?", "keyward echo --help");
        assertThat(echo(Map.of(), "one", secret).failedWith(2)).doesNotContain(secret.substring(10));
    }
}

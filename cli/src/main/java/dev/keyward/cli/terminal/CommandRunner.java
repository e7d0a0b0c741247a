package dev.keyward.cli.terminal;

import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;

/** Runs a command line with Keyward's conventions for variables, help, failures and exit codes. */
public final class CommandRunner {
    /** What Java puts in place of bytes that it cannot decode. */
    private static final char UNDECODED = '\uFFFD';

    private CommandRunner() {}

    /** Returns the exit code. The root of {@code commands} is a {@link Terminal.Source}. */
    public static int run(CommandLine commands, Terminal terminal, String... arguments) {
        if (Stream.of(arguments).anyMatch(word -> word.indexOf(UNDECODED) >= 0)) {
            // Taken as it is, the text would name another owner, or be stored wrong.
            terminal.warn("An argument is not text in this locale's encoding. Set LC_ALL=C.UTF-8, and use UTF-8.");
            return ExitCode.USAGE;
        }
        FailureHandler failures = new FailureHandler(terminal);
        int code = commands.setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false) // "@ada" is an owner, not a file of arguments.
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setDefaultValueProvider(new FlagVariables(terminal, List.of(arguments)))
                .setHelpFactory(FlagVariables::help)
                .setParameterExceptionHandler(failures)
                .setExecutionExceptionHandler(failures)
                .execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
        if (terminal.out().hasLostOutput() && code == ExitCode.OK) {
            terminal.warn("Standard output is closed or full, so the output is incomplete.");
            return ExitCode.SOFTWARE;
        }
        return arguments.length == 0 ? ExitCode.USAGE : code;
    }
}

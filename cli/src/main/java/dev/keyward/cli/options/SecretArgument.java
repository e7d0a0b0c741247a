package dev.keyward.cli.options;

import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.cli.terminal.TextFiles;
import java.io.Console;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The secret that a command is about. */
public final class SecretArgument {
    @Parameters(
            arity = "0..1",
            paramLabel = "SECRET",
            description = "Leave it out to read standard input, which keeps it out of the shell's history.")
    @Nullable
    String argument;

    /** The secret in the argument, or on standard input if there is none or it is {@code -}. */
    public String read(Terminal terminal) {
        String text = argument == null || argument.equals("-") ? prompt(terminal) : argument;
        String secret = text.strip();
        if (secret.isEmpty() || secret.contains("\n")) {
            throw new CommandFailure("Give exactly one secret, on standard input or as the argument.");
        }
        return secret;
    }

    @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on all but JDK 22 to 24, which read a pipe.
    private static String prompt(Terminal terminal) {
        Console console = terminal.in().equals(System.in) ? System.console() : null;
        if (console == null) {
            return TextFiles.read(terminal.in(), "standard input");
        }
        char[] typed = console.readPassword("Secret: ");
        return typed == null ? "" : new String(typed);
    }
}

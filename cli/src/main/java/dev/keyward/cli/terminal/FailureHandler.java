package dev.keyward.cli.terminal;

import dev.keyward.schemas.errors.RefusedException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The one place that turns an exception into a line on standard error and an exit code. */
final class FailureHandler implements CommandLine.IParameterExceptionHandler, CommandLine.IExecutionExceptionHandler {
    private static final Pattern SECRET_LIKE = Pattern.compile("([\\w+=-]{6})[\\w+=-]{26,}");

    private final Terminal terminal;

    FailureHandler(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int handleParseException(ParameterException mistake, String[] arguments) {
        CommandSpec command = mistake.getCommandLine().getCommandSpec();
        // picocli quotes what it could not place, which may be a secret.
        String message =
                SECRET_LIKE.matcher(String.valueOf(mistake.getMessage())).replaceAll("$1...");
        String guess = mistake instanceof UnmatchedArgumentException unmatched
                        && !unmatched.getSuggestions().isEmpty()
                ? " Did you mean " + unmatched.getSuggestions().get(0) + "?"
                : "";
        terminal.warn(explained(message, command) + guess + " See '" + command.qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    @Override
    public int handleExecutionException(Exception failure, CommandLine command, ParseResult parsed) {
        terminal.warn(explained(describe(failure), command.getCommandSpec()));
        if (terminal.variable("KEYWARD_DEBUG").isPresent()) {
            failure.printStackTrace(terminal.err());
        }
        return ExitCode.SOFTWARE;
    }

    private static String describe(Throwable failure) {
        // Bounded, since causes can form a ring.
        List<Throwable> chain = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .toList();
        for (Throwable link : chain) {
            if (link instanceof CommandFailure || link instanceof RefusedException) {
                return String.valueOf(link.getMessage());
            } else if (link instanceof NoSuchFileException missing) {
                return missing.getFile() + " does not exist.";
            } else if (link instanceof AccessDeniedException denied) {
                return "No permission to use " + denied.getFile() + ".";
            }
        }
        return "Unexpected " + chain.get(chain.size() - 1) + ". Set KEYWARD_DEBUG=1 for the stack trace.";
    }

    /** One sentence or more, and the variable behind any flag that they name: the user never typed that flag. */
    private static String explained(String message, CommandSpec command) {
        String line = message.strip().replaceAll("\\s*\\R\\s*", " ");
        StringBuilder explained = new StringBuilder(line.endsWith(".") || line.endsWith("?") ? line : line + ".");
        for (OptionSpec flag : FlagVariables.inUse(command)) {
            if (Pattern.compile(Pattern.quote(flag.longestName()) + "(?![\\w-])")
                    .matcher(line)
                    .find()) {
                explained.append(" %s is set by %s.".formatted(flag.longestName(), FlagVariables.nameOf(flag)));
            }
        }
        return explained.toString();
    }
}

package dev.keyward.cli.terminal;

/** Ends a command with exit code 1. The message is the one line that the user sees: the cause, then the remedy. */
public class CommandFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public CommandFailure(String message) {
        super(message);
    }

    public CommandFailure(String message, Throwable cause) {
        super(message, cause);
    }
}

package dev.keyward.cli.client;

import dev.keyward.cli.terminal.CommandFailure;
import java.time.Duration;

/** Waits in a command, which an interrupt ends. */
public final class Pause {
    private Pause() {}

    public static void sleep(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    public static CommandFailure interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new CommandFailure("Interrupted.", cause);
    }
}

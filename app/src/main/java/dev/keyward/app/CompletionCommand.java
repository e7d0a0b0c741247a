package dev.keyward.app;

import dev.keyward.cli.terminal.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code keyward completion}. */
@Command(
        name = "completion",
        description = {"Print a script that completes commands in bash and zsh.", "%n  source <(keyward completion)"})
final class CompletionCommand implements Runnable {
    @Spec
    CommandSpec command;

    @Override
    public void run() {
        CommandSpec root = command.root();
        Terminal.of(command).out().print(AutoComplete.bash(root.name(), root.commandLine()));
    }
}

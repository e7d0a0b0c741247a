package dev.keyward.cli.keys;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.keyward.cli.options.SecretArgument;
import dev.keyward.cli.output.Output;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.schemas.keys.Secret;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "inspect",
        description = {
            "Check a secret's form and checksum, offline.",
            "Exits with 1 if Keyward cannot have generated it. Only 'verify' tells whether it works."
        })
final class KeysInspect implements Callable<Integer> {
    private static final String WRONG = "This is not a secret that Keyward generated: it is mistyped, cut short,"
            + " or from another system. An imported one may work all the same.";

    @JsonInclude(JsonInclude.Include.ALWAYS)
    record Inspection(boolean checksumValid, @Nullable String prefix) {}

    @Spec
    CommandSpec command;

    @Mixin
    SecretArgument argument;

    @Option(names = "--json", description = "Print the result as JSON.")
    boolean json;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(command);
        Secret secret = Secret.of(argument.read(terminal));
        boolean valid = secret.hasValidChecksum();
        String prefix = valid ? secret.shownPrefix() : null;
        new Output(terminal, json)
                .report(
                        new Inspection(valid, prefix),
                        valid ? "The checksum is right. Its key is listed with the prefix " + prefix + "." : WRONG);
        return valid ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}

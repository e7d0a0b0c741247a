package dev.keyward.cli.verify;

import dev.keyward.cli.client.ApiClient;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.FlagValues;
import dev.keyward.cli.options.SecretArgument;
import dev.keyward.schemas.answers.VerifyAnswer;
import dev.keyward.schemas.requests.VerifyRequest;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code keyward verify}. */
@Command(
        name = "verify",
        description = {
            "Check a secret, as a service would.",
            "It counts as a use, and exits with 1 unless the secret is valid. It sends KEYWARD_CHECK_TOKEN,"
                    + " if that is set, and needs no admin key.",
            "%n  keyward verify --scopes builds:read < secret.txt"
        })
public final class VerifyCommand implements Callable<Integer> {
    @Mixin
    SecretArgument secret;

    @Option(
            names = {"--scopes", "--scope"},
            paramLabel = "A,B",
            description = "Scopes that it must all hold.")
    @Nullable
    List<String> scopes;

    @Option(names = "--ip", paramLabel = "ADDRESS", description = "The caller's address, for a key with allowed ones.")
    @Nullable
    String ip;

    @Option(names = "--cost", paramLabel = "N", description = "How much of its rate limits to spend. Default: 1.")
    @Nullable
    Long cost;

    @Mixin
    ClientOptions client;

    @Override
    public Integer call() {
        ApiClient api = client.checks();
        VerifyRequest request = new VerifyRequest(secret.read(client.terminal()), FlagValues.words(scopes), ip, cost);
        ApiResponse verdict = api.send(client.inSpace("POST", "verify").json(request));
        client.output().fields(verdict);
        return verdict.as(VerifyAnswer.class).valid() ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}

package dev.keyward.cli.verifiers;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.WriteOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "forget",
        description = {
            "Declare a silent verifier gone for good, so that writes are confirmed without it.",
            "Make sure first: one that is only cut off goes on answering from its old state."
        })
final class VerifiersForget implements Runnable {
    @Parameters(paramLabel = "ID", description = "The verifier's id.")
    String id;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiResponse result = write.send(client, ApiRequest.to("DELETE", "v1", "verifiers", id));
        client.output().result(result, "Forgot the verifier " + id + ".");
    }
}

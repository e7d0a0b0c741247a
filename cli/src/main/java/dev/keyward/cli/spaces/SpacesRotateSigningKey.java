package dev.keyward.cli.spaces;

import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.tokens.SigningKeyIds;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "rotate-signing-key",
        description = "Sign a space's access tokens with a new key. Tokens of the old one live out their time.")
final class SpacesRotateSigningKey implements Runnable {
    @Mixin
    SpaceArgument space;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiResponse result = write.send(client, space.to("POST", client, "oauth", "rotate"));
        client.output()
                .result(
                        result,
                        "Tokens are now signed with "
                                + result.as(SigningKeyIds.class).signingKeyId() + ".");
    }
}

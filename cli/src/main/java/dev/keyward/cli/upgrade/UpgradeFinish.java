package dev.keyward.cli.upgrade;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.answers.UpgradeStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "finish",
        description = {
            "Raise the installation to the newest format level. It needs the root key.",
            "This cannot be undone: earlier releases cannot run on the installation afterwards."
        })
final class UpgradeFinish implements Runnable {
    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiResponse result = write.send(client, ApiRequest.to("POST", "v1", "upgrade"));
        client.output()
                .result(
                        result,
                        "The installation is at format level "
                                + result.as(UpgradeStatus.class).formatLevel() + ".");
    }
}

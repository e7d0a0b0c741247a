package dev.keyward.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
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
        JsonNode result = write.send(client, Call.to("POST", "v1", "upgrade")).body();
        client.output()
                .result(
                        result,
                        "The installation is at format level "
                                + result.path("formatLevel").asInt() + ".");
    }
}

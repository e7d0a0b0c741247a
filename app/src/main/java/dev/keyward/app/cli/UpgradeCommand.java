package dev.keyward.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code keyward upgrade}, which on its own shows how far an upgrade has come. */
@Command(
        name = "upgrade",
        description = "Show the installation's format level and the nodes that hold it back, or finish an upgrade.",
        subcommands = UpgradeFinish.class)
public final class UpgradeCommand implements Runnable {
    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        JsonNode status = client.admin().send(Call.to("GET", "v1", "upgrade")).body();
        client.output().result(status, describe(status).toArray(String[]::new));
    }

    private static List<String> describe(JsonNode status) {
        int level = status.path("formatLevel").asInt();
        int newest = status.path("newestFormatLevel").asInt();
        boolean finished = level >= newest;
        List<String> lines = new ArrayList<>();
        lines.add("The installation is at format level " + level
                + (finished ? ", the newest." : " of " + newest + ", and can be rolled back."));
        JsonNode older = status.path("olderNodes");
        if (!older.isArray()) {
            lines.add("Whether older nodes run is not known: Kafka or the registry did not answer.");
        } else if (older.isEmpty()) {
            lines.add(
                    finished
                            ? "No older verifier runs."
                            : "No older node runs. To raise the level for good: keyward upgrade finish");
        } else {
            lines.add("These older nodes still run:");
            older.forEach(node -> lines.add(
                    "  " + node.path("role").asText() + " " + node.path("id").asText()));
        }
        return lines;
    }
}

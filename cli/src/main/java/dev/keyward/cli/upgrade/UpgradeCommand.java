package dev.keyward.cli.upgrade;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.schemas.answers.UpgradeStatus;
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
        ApiResponse status = client.admin().send(ApiRequest.to("GET", "v1", "upgrade"));
        client.output().result(status, describe(status.as(UpgradeStatus.class)).toArray(String[]::new));
    }

    private static List<String> describe(UpgradeStatus status) {
        int level = status.formatLevel();
        int newest = status.newestFormatLevel();
        boolean finished = level >= newest;
        List<String> lines = new ArrayList<>();
        lines.add("The installation is at format level " + level
                + (finished ? ", the newest." : " of " + newest + ", and can be rolled back."));
        List<UpgradeStatus.OlderNode> older = status.olderNodes();
        if (older == null) {
            lines.add("Whether older nodes run is not known: Kafka or the registry did not answer.");
        } else if (older.isEmpty()) {
            lines.add(
                    finished
                            ? "No older verifier runs."
                            : "No older node runs. To raise the level for good: keyward upgrade finish");
        } else {
            lines.add("These older nodes still run:");
            older.forEach(node -> lines.add("  " + node.role() + " " + node.id()));
        }
        return lines;
    }
}

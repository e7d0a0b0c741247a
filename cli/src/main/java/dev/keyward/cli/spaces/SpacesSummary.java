package dev.keyward.cli.spaces;

import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Output;
import dev.keyward.schemas.answers.SummaryAnswer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "summary", description = "Count a space's keys by status, and its owners.")
final class SpacesSummary implements Runnable {
    @Mixin
    SpaceArgument space;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiResponse answer = client.admin().send(space.get(client, "summary"));
        SummaryAnswer summary = answer.as(SummaryAnswer.class);
        SummaryAnswer.Keys keys = summary.keys();
        client.output()
                .result(
                        answer,
                        Output.count(keys.total(), "key") + ": " + keys.active() + " active, " + keys.disabled()
                                + " disabled, " + keys.expired() + " expired, " + keys.revoked() + " revoked",
                        Output.count(summary.owners(), "owner"));
    }
}

package dev.keyward.cli.status;

import dev.keyward.cli.client.ApiClient;
import dev.keyward.cli.client.ApiFailure;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.lists.Pager;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.cli.output.Output;
import dev.keyward.cli.output.Table;
import dev.keyward.cli.status.StatusReport.NodeStatus;
import dev.keyward.schemas.answers.RegistryList;
import dev.keyward.schemas.answers.UpgradeStatus;
import dev.keyward.schemas.answers.VerifierAnswer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code keyward status}. */
@Command(name = "status", description = "Show the nodes and what is wrong with each. Exits with 1 if anything is.")
public final class StatusCommand implements Callable<Integer> {
    private static final List<Column<NodeStatus>> COLUMNS = List.of(
            Column.of("NODE", NodeStatus::id),
            Column.of("ROLE", NodeStatus::role),
            Column.of("REGION", NodeStatus::region),
            Column.of("VERSION", NodeStatus::version),
            Column.of("STATUS", NodeStatus::status),
            Column.of("LAG", NodeStatus::lag));

    @Mixin
    ClientOptions client;

    @Override
    public Integer call() {
        StatusReport report = ask(client.admin());
        Output output = client.output();
        if (client.json()) {
            output.report(report);
        } else {
            new Table<>(output, COLUMNS).add(report.nodes());
            output.line("");
            (report.healthy() ? List.of("No problem found.") : report.allProblems()).forEach(output::line);
            report.notes().forEach(output::line);
        }
        return report.healthy() ? 0 : 1;
    }

    private StatusReport ask(ApiClient api) {
        String unready = null;
        try {
            var unused = api.send(ApiRequest.to("GET", "readyz"));
        } catch (ApiFailure failure) {
            if (failure.status() == 0) {
                throw failure;
            }
            // A gateway need not pass the probe on.
            unready = failure.status() >= 500 ? failure.getMessage() : null;
        }
        List<VerifierAnswer> verifiers = new ArrayList<>();
        UpgradeStatus upgrade = null;
        List<RegistryList.Registry> registries = List.of();
        List<String> failures = new ArrayList<>();
        try {
            var unused = Pager.walk(
                    client,
                    ApiRequest.to("GET", "v1", "verifiers"),
                    Long.MAX_VALUE,
                    items -> items.forEach(item -> verifiers.add(ApiResponse.read(item, VerifierAnswer.class))));
            upgrade = api.send(ApiRequest.to("GET", "v1", "upgrade")).as(UpgradeStatus.class);
            registries = api.send(ApiRequest.to("GET", "v1", "registries"))
                    .as(RegistryList.class)
                    .registries();
        } catch (ApiFailure failure) {
            if (!failure.isPassing()) {
                throw failure;
            }
            failures.add("Not every node could be listed. " + failure.getMessage());
        }
        return StatusReport.of(client.url(), unready, verifiers, registries, upgrade, failures);
    }
}

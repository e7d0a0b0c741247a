package dev.keyward.cli.status;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.keyward.schemas.answers.RegistryList;
import dev.keyward.schemas.answers.UpgradeStatus;
import dev.keyward.schemas.answers.VerifierAnswer;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How an installation stands.
 *
 * @param problems what is wrong beside the nodes' own problems
 */
record StatusReport(boolean healthy, List<NodeStatus> nodes, List<String> problems, List<String> notes) {

    /** @param problem null if nothing is wrong */
    @JsonInclude(JsonInclude.Include.ALWAYS)
    record NodeStatus(
            String id,
            String role,
            @Nullable String region,
            @Nullable String version,
            String status,
            @Nullable Long lag,
            @Nullable String problem) {}

    /**
     * @param unready why the node at {@code url} is not ready; null if it is
     * @param upgrade null if it could not be asked
     * @param failures the questions that got no answer
     */
    static StatusReport of(
            String url,
            @Nullable String unready,
            List<VerifierAnswer> verifiers,
            List<RegistryList.Registry> registries,
            @Nullable UpgradeStatus upgrade,
            List<String> failures) {
        List<NodeStatus> nodes = new ArrayList<>();
        List<String> problems = new ArrayList<>(failures);
        List<String> notes = new ArrayList<>();
        String version = upgrade == null ? null : upgrade.version();
        nodes.add(new NodeStatus(url, "api", null, version, unready == null ? "ready" : "not ready", null, unready));
        for (VerifierAnswer run : verifiers) {
            nodes.add(new NodeStatus(
                    run.id(), "verifier", run.region(), run.version(), run.status(), run.lag(), problemOf(run)));
        }
        registries.forEach(
                registry -> nodes.add(new NodeStatus(registry.id(), "registry", null, null, "running", null, null)));
        if (upgrade != null) {
            List<UpgradeStatus.OlderNode> older = upgrade.olderNodes();
            if (older == null) {
                problems.add("Kafka or the registry did not answer, so writes may fail and this list may be old.");
            } else {
                older.forEach(node -> notes.add("The " + node.role() + " " + node.id() + " runs an earlier release."));
            }
            if (upgrade.formatLevel() < upgrade.newestFormatLevel()) {
                notes.add("An upgrade is not finished: see 'keyward upgrade'.");
            }
        }
        boolean healthy = problems.isEmpty() && nodes.stream().allMatch(node -> node.problem() == null);
        return new StatusReport(healthy, nodes, problems, notes);
    }

    /** One line for each thing that is wrong. */
    List<String> allProblems() {
        return Stream.concat(
                        nodes.stream()
                                .filter(node -> node.problem() != null)
                                .map(node -> node.id() + ": " + node.problem()),
                        problems.stream())
                .toList();
    }

    private static @Nullable String problemOf(VerifierAnswer run) {
        String unheard = "Not heard from since " + run.lastSeenAt().truncatedTo(ChronoUnit.SECONDS);
        String forget = " If it is gone for good: keyward verifiers forget " + run.id();
        return switch (run.status()) {
            case "answering" -> null;
            case "silent" -> unheard + ". It may still answer checks, so no write is confirmed." + forget;
            case "expired" -> unheard + ", and it no longer answers checks." + forget;
            case "loading" ->
                "It is catching up or has halted, and answers checks with 503. If that lasts, read its log.";
            default -> "Its status is " + run.status() + ".";
        };
    }
}

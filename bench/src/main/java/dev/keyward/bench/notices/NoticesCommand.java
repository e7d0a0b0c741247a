package dev.keyward.bench.notices;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.bench.measure.BenchmarkCommand;
import dev.keyward.bench.measure.Machine;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.kafka.cluster.KafkaSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;

/** {@code bench/run notices}. */
@Command(
        name = "notices",
        description = "Measures what notices add to the idle CPU, with 1,000,000 keys and nothing due.")
public final class NoticesCommand extends BenchmarkCommand {
    private static final Duration TIMEOUT = Duration.ofMinutes(10);
    private static final double QUIET_CORES = 0.1;

    @Override
    protected void measure(Workspace lab, Scorecard card) {
        int keys = sized(1_000_000, 2_000);
        NodeProcess node = NodeProcess.alone(lab, "node", List.of()).start().awaitReady();
        configure(node, true);
        ExpiringKeys.append(KafkaSettings.of(node.bootstrapServers()), keys);
        Await.until("the node to index the keys", TIMEOUT, () -> ExpiringKeys.areIndexed(node.admin(), keys));
        List<ChildProcess> server = List.of(node.process());
        // Until compaction and the JIT compiler have ended, or for so long at most.
        for (int second = 0;
                second < sized(30, 1) && coresUsed(server, Duration.ofSeconds(1)) > QUIET_CORES;
                second++) {
            node.process().requireAlive();
        }

        Duration period = Duration.ofSeconds(sized(5, 1));
        int rounds = sized(7, 1);
        double[] with = new double[rounds];
        double[] without = new double[rounds];
        for (int round = 0; round < rounds; round++) {
            // Each goes first in turn, so that a drift favours neither.
            for (boolean on : round % 2 == 0 ? List.of(true, false) : List.of(false, true)) {
                configure(node, on);
                Await.sleep(Duration.ofSeconds(1));
                (on ? with : without)[round] = coresUsed(server, period);
            }
        }
        card.table("Each round, in % of a core", "Without the rules", "With them");
        for (int round = 0; round < rounds; round++) {
            card.row(Scorecard.number(100 * without[round]), Scorecard.number(100 * with[round]));
        }
        card.section(Scorecard.count(keys) + " keys that expire, and nothing due");
        card.figure("Idle CPU without the rules", 100 * typical(without), "% of a core");
        card.figure("Idle CPU with them", 100 * typical(with), "% of a core");
        card.figure(
                "Idle CPU with the rules, to without", typical(with) / typical(without), "times", Target.atMost(1.1));

        configure(node, true);
        card.figure("A notice follows its cause after", secondsUntilNotice(node.admin()), "s", Target.under(60));
    }

    private static void configure(NodeProcess node, boolean withRules) {
        ObjectNode file = NumberedKeys.spaceFile();
        if (withRules) {
            file.putObject("notices")
                    .put("expiringDays", 7)
                    .put("creditsBelow", 100)
                    .putArray("quotaPercents")
                    .add(80);
            file.putObject("keys").put("disableAfterUnusedDays", 90);
            file.putObject("leaks").put("action", "revoke");
        }
        var unused = node.admin().send("PUT", NumberedKeys.PATH, file).require();
    }

    private static double secondsUntilNotice(JsonClient admin) {
        long beganNanos = System.nanoTime();
        Map<String, Object> key = Map.of(
                "scopes",
                NumberedKeys.SCOPES,
                "owner",
                "late",
                "name",
                "Late",
                "expiresAt",
                Instant.now().plus(Duration.ofDays(1)).toString());
        String id = admin.send("POST", NumberedKeys.PATH + "/keys", key)
                .require()
                .path("id")
                .asText();
        String notices = NumberedKeys.PATH + "/events?type=dev.keyward.key.expiring";
        Await.until(
                "the one notice that is due",
                TIMEOUT,
                () -> admin.get(notices).require().findValuesAsText("keyId").equals(List.of(id)));
        return (System.nanoTime() - beganNanos) / 1e9;
    }

    private static double coresUsed(List<ChildProcess> server, Duration period) {
        double before = Machine.cpuSeconds(server);
        Await.sleep(period);
        return (Machine.cpuSeconds(server) - before) / period.toSeconds();
    }

    /** The mean of the middle three: a compaction may last for two periods, and Linux counts too coarsely for a median. */
    private static double typical(double[] values) {
        int trimmed = Math.max(0, values.length - 3) / 2;
        return Arrays.stream(values)
                .sorted()
                .skip(trimmed)
                .limit(values.length - 2L * trimmed)
                .average()
                .orElseThrow();
    }
}

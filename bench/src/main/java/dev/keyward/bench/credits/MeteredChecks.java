package dev.keyward.bench.credits;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.bench.cluster.Brokers;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.load.MeasuredServer;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.bench.load.RequestTemplate;
import dev.keyward.bench.load.Workload;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.state.StateRecord;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** {@code /auth} with a plan, a monthly quota and a balance on every owner, beside the same keys without them. */
record MeteredChecks(Workspace lab, Brokers brokers, int owners) {
    private static final long NEVER_REACHED = 1_000_000_000;

    void run(Scorecard card, InterleavedRounds.Length length) throws IOException {
        List<NodeProcess> verifiers = List.of(start("plain", false), start("metered", true));
        // One key of each owner.
        Workload workload = new Workload(
                "uniform over " + Scorecard.count(owners) + " owners",
                random -> NumberedKeys.KEYS_PER_OWNER * random.nextInt(owners));
        InterleavedRounds.Row plain = new InterleavedRounds.Row(
                MeasuredServer.of("`/auth`", verifiers.get(0).awaitReady(), List.of()),
                RequestTemplate.auth(),
                workload);
        InterleavedRounds.Row metered = new InterleavedRounds.Row(
                MeasuredServer.of(
                        "`/auth` with a plan, a quota and credits",
                        verifiers.get(1).awaitReady(),
                        List.of()),
                RequestTemplate.auth(),
                workload);
        JsonNode sample = verifiers
                .get(1)
                .check()
                .send("POST", NumberedKeys.PATH + "/verify", Map.of("key", NumberedKeys.secret(0)))
                .require();
        if (!sample.has("plan") || sample.at("/credits/remaining").asLong() != NEVER_REACHED - 1) {
            throw new IllegalStateException("A check was not metered: " + sample);
        }

        InterleavedRounds series = InterleavedRounds.run(new Wrk(lab), length, List.of(plain, metered));
        series.print(card, "Throughput, by the verifier's own CPU time");
        card.section("Selling an API");
        card.figure(
                "With a plan, a quota and credits, to without",
                series.ratio(metered, plain),
                "times",
                Target.atLeast(0.85));
        verifiers.forEach(verifier -> verifier.process().kill());
    }

    private NodeProcess start(String name, boolean metered) {
        KafkaSettings settings = new KafkaSettings(brokers.bootstrapServers(), Map.of(), name + ".", null, null);
        ObjectNode file = NumberedKeys.spaceFile();
        ObjectNode owner = (ObjectNode) Json.tree(new OwnerSettings(true, List.of(), null, Json.object()));
        if (metered) {
            file.putObject("plans")
                    .putObject("pro")
                    .putArray("limits")
                    .addObject()
                    .put("limit", NEVER_REACHED)
                    .put("per", "month");
            owner.put("plan", "pro");
        }
        OwnerSettings ownerSettings = Json.read(owner, OwnerSettings.class);
        NumberedKeys.fillState(settings, send -> {
            send.accept(
                    new StateRecord.OfInstallation(new InstallationLevel(FormatLevel.NEWEST, NumberedKeys.digest(0))));
            send.accept(new StateRecord.OfSpace(SpaceFile.read(NumberedKeys.SPACE, file)));
            for (int key = 0; key < owners * NumberedKeys.KEYS_PER_OWNER; key += NumberedKeys.KEYS_PER_OWNER) {
                send.accept(new StateRecord.OfOwner(
                        new Owner(NumberedKeys.SPACE, NumberedKeys.owner(key), ownerSettings, 0, 1)));
                send.accept(NumberedKeys.record(key, false));
                if (metered) {
                    send.accept(new StateRecord.OfCredits(
                            CreditAccount.untouched(NumberedKeys.SPACE, NumberedKeys.owner(key), null)
                                    .added(NEVER_REACHED, 2)));
                }
            }
        });
        return NodeProcess.of(
                        lab,
                        name,
                        "verifier",
                        brokers.bootstrapServers(),
                        List.of("-XX:ActiveProcessorCount=1", "-Xms256m", "-Xmx256m"),
                        "--topic-prefix=" + settings.topicPrefix(),
                        "--cache-mib=4096")
                .start();
    }
}

package dev.keyward.bench.upgrade;

import static java.util.Objects.requireNonNull;

import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.faults.CheckedLoad;
import dev.keyward.bench.faults.Deployment;
import dev.keyward.bench.faults.Fault.Role;
import dev.keyward.bench.faults.FaultsCommand;
import dev.keyward.bench.faults.Findings;
import dev.keyward.schemas.codec.FormatLevel;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;

/** The steps of an upgrade, its rollback and a second upgrade, and what the fleet must say between them. */
final class UpgradeRun {
    private static final int CLIENTS = 24;
    private static final int WRITES_PER_STEP = 100;
    private static final String UPGRADE = "/v1/upgrade";

    private final Path release;
    private final Path current;
    private final long seed;
    private final Random random;
    private final CheckedLoad load;
    private final List<NodeProcess> verifiers;
    private final List<NodeProcess> registries;
    private final List<NodeProcess> apis;
    private volatile int writesDue = WRITES_PER_STEP;

    UpgradeRun(Workspace lab, Path release, long seed, PrintWriter out) {
        this.release = release;
        this.current = lab.jar();
        this.seed = seed;
        this.random = new Random(seed);
        this.load = new CheckedLoad(lab, release, FaultsCommand.MAX_STALENESS, out);
        this.verifiers = load.deployment().nodes(Role.VERIFIER);
        this.registries = load.deployment().nodes(Role.REGISTRY);
        this.apis = load.deployment().nodes(Role.API);
    }

    Findings run() throws IOException, InterruptedException {
        load.startClients(seed, CLIENTS, () -> load.acknowledged() >= writesDue);
        awaitWrites();
        upgradeAndRollBack();
        upgradeForGood();
        letOlderNodesJoin();
        return load.finish();
    }

    private void upgradeAndRollBack() {
        load.say("upgrade: verifiers, registries, api nodes");
        List.of(verifiers, registries, apis).forEach(role -> role.forEach(node -> replace(node, current)));
        expectLevel(FormatLevel.FIRST);

        // One node of each role loses its disk, so that the release must read all that was written.
        load.say("roll back");
        for (List<NodeProcess> role : List.of(apis, registries, verifiers)) {
            role.forEach(node -> replace(node, release));
            NodeProcess emptied = role.get(0);
            load.say("  " + emptied.name() + " on an empty disk");
            emptied.wipe();
            Deployment.superviseFirstStart(emptied.start());
            emptied.awaitReady();
            awaitWrites();
        }
    }

    private void upgradeForGood() {
        load.say("upgrade again: api nodes, verifiers, registries");
        replace(apis.get(0), current);
        expectPending("verifier " + apis.get(1).name());
        replace(apis.get(1), current);
        for (NodeProcess verifier : verifiers) {
            expectPending("verifier " + verifier.name());
            replace(verifier, current);
        }
        for (NodeProcess registry : registries) {
            expectPending("registry ");
            replace(registry, current);
        }
        expectLevel(FormatLevel.FIRST);
        load.say("finish");
        // A node that was killed counts for some seconds more.
        load.await(
                "the upgrade to be finished",
                () -> apis.get(0).admin().send("POST", UPGRADE, null).isSuccess());
        expectLevel(FormatLevel.NEWEST);
        awaitWrites();
    }

    /** By mistake. The verifier must not answer, and the registry must damage nothing. */
    private void letOlderNodesJoin() {
        load.say("older nodes join");
        NodeProcess verifier = verifiers.get(0);
        verifier.process().stop();
        verifier.install(release).start();
        load.await(
                "the older verifier to halt",
                () -> verifier.check().get("/readyz").text().contains("halted"));
        int status = verifier.check()
                .send("POST", "/v1/spaces/default/verify", Map.of("key", "any"))
                .status();
        if (status != 503) {
            load.surprise("An older verifier answered " + status + " after the upgrade was finished.");
        }
        replace(verifier, current);

        NodeProcess standby = registries.get(1);
        replace(registries.get(0), release);
        standby.process().stop();
        awaitWrites();
        standby.start().awaitReady();
        replace(registries.get(0), current);
        expectLevel(FormatLevel.NEWEST);
    }

    private void replace(NodeProcess node, Path jar) {
        boolean killed = random.nextInt(3) == 0;
        load.say("  " + node.name() + " to " + (jar.equals(release) ? "the release" : "this build")
                + (killed ? ", killed" : ""));
        if (killed) {
            node.process().kill();
        } else {
            node.process().stop();
        }
        node.install(jar).start().awaitReady();
        awaitWrites();
    }

    /** So that every mix of versions decides writes and answers for them. */
    private void awaitWrites() {
        writesDue = load.acknowledged() + WRITES_PER_STEP;
        load.await(writesDue + " writes", () -> load.acknowledged() >= writesDue);
    }

    private void expectPending(String named) {
        JsonClient.Answer answer = insist("POST");
        if (!answer.json().at("/error/code").asText().equals("UPGRADE_PENDING")
                || !answer.text().contains(named)) {
            load.surprise("Finishing was not refused for " + named + ": " + answer.text());
        }
    }

    private void expectLevel(int level) {
        JsonClient.Answer answer = insist("GET");
        if (answer.json().path("formatLevel").asInt() != level) {
            load.surprise("The installation is not at level " + level + ": " + answer.text());
        }
    }

    /** Registries that are sharing out their partitions do not answer for a moment. */
    private JsonClient.Answer insist(String method) {
        AtomicReference<JsonClient.Answer> answer = new AtomicReference<>();
        load.await("an answer about the upgrade", () -> {
            JsonClient.Answer last = apis.get(0).admin().send(method, UPGRADE, null);
            answer.set(last);
            return last.status() != 0
                    && last.status() != 503
                    && last.headers().firstValue("Keyward-Stale").isEmpty();
        });
        return requireNonNull(answer.get());
    }
}

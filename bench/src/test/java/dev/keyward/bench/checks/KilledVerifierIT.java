package dev.keyward.bench.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.Verifier;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A verifier dies at each stage of its life, and each time a key is revoked that it may have cached or stored as valid. */
@EnabledOnOs(OS.LINUX)
@Tag("long")
class KilledVerifierIT {
    private static final int KEYS = 30_000;
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private int revoked;

    @Test
    void noKillBringsARevokedKeyBack() {
        try (Workspace lab = Workspace.open("killed-verifier", Workspace.FRUGAL_JVM)) {
            ReplicaSetup replicas = new ReplicaSetup(lab);
            NodeProcess verifier = replicas.verifier(KEYS);
            Cluster cluster = lab.own(Cluster.connect(replicas.filled(KEYS), Verifier.TOPICS));
            Producer<byte[], byte[]> producer = lab.own(cluster.producer("test", PATIENCE, PATIENCE));
            Runnable revokeNext = () -> revoke(cluster, producer, NumberedKeys.record(revoked++, true));

            // During its first load.
            verifier.start();
            Await.until(
                    "its replica",
                    PATIENCE,
                    () -> Files.exists(verifier.dataDir().resolve("verifier/replica/CURRENT")));
            verifier.process().kill();
            revokeNext.run();
            assertRightAfterStart(verifier);

            // With the key cached, and its valid record in the files.
            verifier.process().stop();
            assertRightAfterStart(verifier);
            verifier.process().kill();
            revokeNext.run();
            assertRightAfterStart(verifier);

            // As a revocation arrives.
            revokeNext.run();
            verifier.process().kill();
            assertRightAfterStart(verifier);

            // Once it has applied one, which is not in its files yet.
            revokeNext.run();
            Await.until(
                    "the revocation",
                    PATIENCE,
                    () -> code(verifier, revoked - 1).equals("REVOKED"));
            verifier.process().kill();
            assertRightAfterStart(verifier);
        }
    }

    private void assertRightAfterStart(NodeProcess verifier) {
        verifier.start().awaitReady();
        for (int key = 0; key <= revoked; key++) {
            assertThat(code(verifier, key)).isEqualTo(key < revoked ? "REVOKED" : "VALID");
        }
    }

    private static String code(NodeProcess verifier, int key) {
        return verifier.check()
                .send("POST", NumberedKeys.PATH + "/verify", Map.of("key", NumberedKeys.secret(key)))
                .json()
                .path("code")
                .asText();
    }

    private static void revoke(Cluster cluster, Producer<byte[], byte[]> producer, StateRecord record) {
        RecordSender.send(
                        producer,
                        new ProducerRecord<>(
                                cluster.name(Topic.STATE),
                                record.chain().partition(cluster.partitions(Topic.STATE)),
                                StateCodec.key(record),
                                StateCodec.value(record)))
                .join();
    }
}

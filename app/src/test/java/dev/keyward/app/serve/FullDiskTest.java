package dev.keyward.app.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.kafka.embedded.DiskReserve;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.internals.Exit;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** The disk is a real one, but the node is told how much of it is free. */
class FullDiskTest {
    private static final long KIB = 1024;
    private static final long DISK_BYTES = 16 * 1024 * KIB;

    private static final long RESERVE_BYTES = DISK_BYTES / 8;

    private final Path dataDir = TestBroker.scratchDirectory();
    private final Path reserve = dataDir.resolve("disk-reserve");
    private final int kafkaPort = FreePorts.pair();
    private volatile long freeBytes = DISK_BYTES;
    private Client admin;
    private Client check;

    @Test
    void revocationsOutlastOtherWritesAndChecksOutlastTheBroker() {
        try (Node node = node()) {
            node.start();
            until(() -> node.isReady() && reserve.toFile().length() == RESERVE_BYTES);
            admin = Client.of(node.adminUrl().orElseThrow()).as(TestNode.ROOT_KEY);
            check = Client.of(node.checkUrl().orElseThrow());
            Answer kept = create().expect(201);
            Answer leaked = create().expect(201);
            Answer paused = create().expect(201);

            shrinkTo(3000 * KIB);
            assertThat(create().expect(503, "UNAVAILABLE").text()).contains("disk is almost full");
            admin.patch(path(paused), "{'name': 'other'}").expect(503);
            admin.post(
                            "/v1/spaces/default/keys/import",
                            "{'keys': [{'owner': 'a', 'name': 'a', 'key': 'a-long-enough-secret'}]}")
                    .expect(503);
            admin.patch(path(paused), "{'enabled': false}").expect(200);
            assertThat(reserve).hasSize(RESERVE_BYTES);

            shrinkTo(0);
            assertThat(reserve).hasSize(RESERVE_BYTES / 4 * 3);
            admin.delete(path(leaked)).expect(200);
            admin.get("/readyz").expect(200);

            shrinkTo(-RESERVE_BYTES);
            assertThat(admin.delete(path(kept)).expect(503, "UNAVAILABLE").text())
                    .contains("disk is full");
            until(() -> !brokerListens());
            assertThat(code(kept)).isEqualTo("VALID");
            assertThat(code(leaked)).isEqualTo("REVOKED");
            assertThat(admin.get("/readyz").expect(503).text()).contains("disk");
            check.get("/readyz").expect(200);
            check.get("/healthz").expect(200);

            freeBytes = DISK_BYTES;
            until(() -> create().status() == 201);

            // What Kafka does when a write to its disk has failed.
            Exit.halt(1);
            assertThat(code(kept)).isEqualTo("VALID");
            until(() -> admin.delete(path(kept)).status() == 200);
            until(() -> code(kept).equals("REVOKED") && reserve.toFile().length() == RESERVE_BYTES && node.isReady());
        }
    }

    private Node node() {
        ServeFlags flags = new ServeFlags();
        new CommandLine(flags)
                .parseArgs(
                        "--data-dir=" + dataDir,
                        "--kafka-port=" + kafkaPort,
                        "--admin-port=0",
                        "--check-port=0",
                        "--partitions=1",
                        "--cache-mib=16");
        return new Node(flags, TestNode.ENVIRONMENT, folder -> new DiskReserve(folder, DISK_BYTES, this::free));
    }

    private long free() {
        return Math.max(0, freeBytes + RESERVE_BYTES - reserve.toFile().length());
    }

    /** What the node gives up of its reserve comes on top. */
    private void shrinkTo(long bytes) {
        freeBytes = bytes;
        until(() -> check.get("/metrics").text().contains("\nkeyward_broker_disk_free_bytes " + free() + ".0\n"));
    }

    private boolean brokerListens() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), kafkaPort)) {
            return socket.isConnected();
        } catch (IOException refused) {
            return false;
        }
    }

    private Answer create() {
        return admin.post("/v1/spaces/default/keys", "{'owner': 'ada', 'name': 'test'}");
    }

    private String code(Answer key) {
        return check.post("/v1/spaces/default/verify", "{'key': '" + key.secret() + "'}")
                .expect(200)
                .at("/code");
    }

    private static String path(Answer key) {
        return "/v1/spaces/default/keys/" + key.id();
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(TestNode.PATIENCE).pollInSameThread().until(condition);
    }
}

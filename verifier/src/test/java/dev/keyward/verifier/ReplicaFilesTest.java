package dev.keyward.verifier;

import static dev.keyward.verifier.Installation.key;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.Follower;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.kafka.follow.StoreHealth;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.replica.Replica;
import java.nio.file.Path;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A replica's files may hold records that whoever opens them has not been shown. */
class ReplicaFilesTest {
    private static final int LAYOUT_OF_THE_FIRST_RELEASE = 1;
    private static final int CACHE_BYTES = 1 << 20;

    @Test
    void anEarlierReleaseOnTheSameFolderReadsTheTopicAgainAndSoMeetsTheRaise() throws Exception {
        try (Installation installation = new Installation()) {
            installation.commit(
                    new StateRecord.OfInstallation(new InstallationLevel(FormatLevel.NEWEST, Digest.of(new byte[1]))));
            installation.ready("a", "a").close();
            Path files = installation.directory.resolve("a").resolve("replica");
            assertThat(files).isNotEmptyDirectory();

            try (Follower earlier = new Follower(
                    installation.cluster,
                    Topic.STATE,
                    files,
                    LAYOUT_OF_THE_FIRST_RELEASE,
                    CACHE_BYTES,
                    new StoreHealth("replica"))) {
                assertThat(earlier.position().byPartition()).containsOnly(0L);
            }
        }
    }

    @Test
    void aRevocationThatWasStoredByAWriteThatThenFailedLeavesTheCache(@TempDir Path files) {
        try (LocalStore store = LocalStore.openOrRebuild(files, CACHE_BYTES)) {
            Replica replica = new Replica(store, CACHE_BYTES, reached -> {}, () -> {});
            store(replica, store, new StateRecord.OfSpace(Space.builtIn().get(0)));
            store(replica, store, key("k", false));
            replica.applied(Offsets.zero(1));
            assertThat(status(replica)).isEqualTo(KeyStatus.ACTIVE);

            // The flush after the write fails. The files are reopened past this batch, so it does not come again.
            store(replica, store, key("k", true));
            replica.withdrawn();
            replica.applied(Offsets.zero(1));

            assertThat(status(replica)).isEqualTo(KeyStatus.REVOKED);
        }
    }

    private static void store(Replica replica, LocalStore store, StateRecord record) {
        StoreBatch batch = new StoreBatch(store::get);
        replica.apply(new ConsumerRecord<>("state", 0, 0, StateCodec.key(record), StateCodec.value(record)), batch);
        store.write(batch);
    }

    private static KeyStatus status(Replica replica) {
        return requireNonNull(replica.key(
                        requireNonNull(replica.space(Space.DEFAULT)),
                        Secret.of("k").digest()))
                .statusAt(System.currentTimeMillis());
    }
}

package dev.keyward.verifier;

import static dev.keyward.verifier.Installation.PATIENCE;
import static dev.keyward.verifier.Installation.check;
import static dev.keyward.verifier.Installation.key;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.fleet.Requirement;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.fleet.Fleet;
import dev.keyward.verifier.fleet.PastRuns;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class FleetTest {
    @AutoClose
    private final Installation installation = new Installation();

    @Test
    void aConfirmedWriteIsInForceOnEveryVerifier() throws Exception {
        List<Verifier> verifiers = List.of(installation.ready("a", "a"), installation.ready("b", "b"));

        for (int round = 0; round < 20; round++) {
            String secret = "secret" + round;
            assertThat(installation.commit(key(secret, false))).isEqualTo(new Propagation(true, 2, List.of()));
            assertThat(verifiers)
                    .extracting(verifier -> check(verifier, secret))
                    .containsOnly(CheckCode.VALID);

            assertThat(installation.commit(key(secret, true)).confirmed()).isTrue();
            assertThat(verifiers)
                    .extracting(verifier -> check(verifier, secret))
                    .containsOnly(CheckCode.REVOKED);
        }
    }

    @Test
    void aCleanStopEndsAnsweringAndLeaves() throws Exception {
        Verifier verifier = installation.ready("a", "a");

        verifier.close();

        assertThatThrownBy(() -> check(verifier, "k")).hasMessageContaining("shutting down");
        assertThat(installation.listedRuns()).isEmpty();
        assertThat(installation.commit(key("k", false))).isEqualTo(new Propagation(true, 0, List.of()));
    }

    @Test
    void aRestartReplacesTheRunThatCrashedInItsFolder() throws Exception {
        String crashed = crashIn("a");

        installation.ready("a", "a");

        assertThat(installation.listedRuns()).hasSize(1).doesNotContain(crashed);
    }

    @Test
    void aCopiedFolderLeavesTheOriginalsRunAlone() throws Exception {
        String original = crashIn("a");
        Path copy = Files.createDirectory(installation.directory.resolve("copy"));
        for (String file : List.of("runs", "lock")) {
            Files.copy(installation.directory.resolve("a").resolve(file), copy.resolve(file));
        }

        installation.ready("a", "copy");

        assertThat(installation.listedRuns()).hasSize(2).contains(original);
    }

    @Test
    void twoLiveVerifiersWithOneIdCountAsTwo() throws Exception {
        installation.ready("same", "a");
        installation.ready("same", "b");

        assertThat(installation.commit(key("k", false))).isEqualTo(new Propagation(true, 2, List.of()));
    }

    @Test
    void aSilentVerifierIsPendingUntilItsBoundOrUntilItIsForgotten() throws Exception {
        installation.ready("live", "live");
        installation.announceOnce("brief", "run_brief", 1_000L);
        installation.announceOnce("gone", "run_gone", 3_600_000L);
        Instant seenAt = installation.fleet.list().members().get(1).member().lastSeenAt();

        assertThat(installation.commit(key("k", true)))
                .isEqualTo(new Propagation(
                        false, 2, List.of(new Propagation.Pending("gone", "eu", seenAt.plusSeconds(3600)))));

        assertThatThrownBy(() -> installation.fleet.forget("live")).hasMessageContaining("is running");
        assertThatThrownBy(() -> installation.fleet.forget("nobody")).hasMessageContaining("No verifier");
        assertThat(installation.fleet.forget("gone")).isEqualTo(1);
        assertThat(installation.fleet.confirmWatermarks()).isEqualTo(new Propagation(true, 1, List.of()));
    }

    @Test
    void anUnreadableAnnouncementCountsAsAVerifierThatConfirmsNothing() throws Exception {
        installation.appendToFleet("run_later", "{\"v\":2}".getBytes(UTF_8));

        try (Fleet hasty = Fleet.watch(installation.cluster, Duration.ofMillis(100), failure -> {})) {
            await().atMost(PATIENCE).until(() -> !hasty.list().stale());
            assertThat(hasty.confirmWatermarks().pending())
                    .containsExactly(new Propagation.Pending("unreadable", "unknown", null));
        }
    }

    @Test
    void aVerifierJoinsOnlyWithAllThatWasConfirmedWithoutItWhateverTheWatermarksSay() throws Exception {
        // To a verifier, a write that is yet to be made is like one that a deposed broker does not show.
        StateRecord revocation = key("k", true);
        int partition = revocation.chain().partition(installation.cluster.partitions(Topic.STATE));
        Offsets shown = installation.cluster.await(installation.cluster.highWatermarks(Topic.STATE));
        Offsets hidden = shown.with(partition, shown.get(partition) + 2);
        assertThat(installation.fleet.confirm(CompletableFuture.completedFuture(hidden)))
                .isEqualTo(new Propagation(true, 0, List.of()));

        Verifier verifier = installation.starting("a", "a", Duration.ofMinutes(15));

        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThatThrownBy(() -> check(verifier, "k"))
                        .hasMessageContaining("lacks a write that Kafka does not show"));
        installation.write(revocation).commit();
        assertThat(check(Installation.awaitReady(verifier), "k")).isEqualTo(CheckCode.REVOKED);
        assertThat(installation.listedRuns()).hasSize(1);
    }

    @Test
    void whatWasRequiredOfAnEarlierStateTopicOrCannotBeReadHoldsNoVerifierBack() {
        Requirement beforeARebuild = new Requirement(Requirement.newKey(), "earlier", List.of(900L, 900L));
        installation.appendToFleet(beforeARebuild.key(), Announcement.CODEC.encode(beforeARebuild.asAnnouncement()));
        installation.appendToFleet(Requirement.newKey(), "{".getBytes(UTF_8));

        assertThat(check(installation.ready("a", "a"), "k")).isEqualTo(CheckCode.UNKNOWN_KEY);
    }

    /** Leaves a folder and the fleet topic as a crash does. */
    private String crashIn(String folder) {
        Path directory = installation.directory.resolve(folder);
        try (DirectoryLock lock = DirectoryLock.acquire(directory)) {
            String run = PastRuns.begin(directory, lock).current();
            installation.announceOnce("a", run, 3_600_000L);
            return run;
        }
    }
}

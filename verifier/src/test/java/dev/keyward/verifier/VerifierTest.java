package dev.keyward.verifier;

import static dev.keyward.verifier.Installation.PATIENCE;
import static dev.keyward.verifier.Installation.awaitReady;
import static dev.keyward.verifier.Installation.check;
import static dev.keyward.verifier.Installation.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.usage.UsageReportCodec;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerifierTest {
    /** The longest window, so that a test all but never meets its end. */
    private static final RateLimit HUNDRED = new RateLimit(100, RateLimit.MAX_WINDOW_SECONDS);

    @AutoClose
    private final Installation installation = new Installation();

    @Test
    void behindAnOpenTransactionItNeitherStaysFreshNorJoins() throws Exception {
        installation.commit(key("k", false));
        Verifier running = awaitReady(installation.starting("a", "a", Duration.ofSeconds(1)));

        installation.write(key("k", true));
        Verifier joining = installation.starting("b", "b", Duration.ofSeconds(1));
        await().atMost(PATIENCE).until(() -> !running.isReady());

        assertUnavailable(running, "staleness bound");
        assertUnavailable(joining, "catching up");

        installation.state.commit();
        for (Verifier verifier : List.of(running, joining)) {
            await().atMost(PATIENCE).ignoreExceptions().until(() -> check(verifier, "k") == CheckCode.REVOKED);
        }
    }

    @Test
    void anUnreadableStateRecordHaltsItAndNoWriteWaitsForIt() throws Exception {
        installation.commit(key("k", false));
        Verifier verifier = installation.ready("a", "a");

        installation
                .state
                .write(0, StateCodec.key(key("k", true)), new byte[] {99})
                .commit();

        assertThat(installation.fleet.confirmWatermarks()).isEqualTo(new Propagation(true, 0, List.of()));
        assertUnavailable(verifier, "halted");
        assertThat(verifier.failure().orElseThrow()).contains("Cannot read offset");
    }

    @Test
    void aStateTopicThatGainsPartitionsHaltsIt() throws Exception {
        Verifier verifier = installation.ready("a", "a");

        try (Admin admin = Cluster.openAdmin(installation.cluster.settings())) {
            admin.createPartitions(Map.of(installation.cluster.name(Topic.STATE), NewPartitions.increaseTo(3)))
                    .all()
                    .get();
        }

        await().atMost(PATIENCE).until(() -> verifier.failure().isPresent());
        assertUnavailable(verifier, "halted");
    }

    @Test
    void anOwnersRecordReachesItsCachedKeys() throws Exception {
        installation.commit(key("k", false));
        Verifier verifier = installation.ready("a", "a");
        assertThat(check(verifier, "k")).isEqualTo(CheckCode.VALID);

        installation.commit(new StateRecord.OfOwner(new Owner(Space.DEFAULT, "ada", OwnerSettings.untouched(), 1, 1)));

        assertThat(check(verifier, "k")).isEqualTo(CheckCode.REVOKED);
    }

    @ParameterizedTest
    @ValueSource(ints = {FormatLevel.FIRST, FormatLevel.NEWEST})
    void usageIsExactInAHandfulOfRecordsOnceItHasStopped(int level) throws Exception {
        if (level > FormatLevel.FIRST) {
            installation.commit(new StateRecord.OfInstallation(new InstallationLevel(level, Digest.of(new byte[1]))));
        }
        installation.commit(key("k", false));
        Verifier verifier = installation.ready("a", "a");
        IntStream.range(0, 1000).parallel().forEach(i -> check(verifier, "k"));

        verifier.close();

        List<byte[]> reports = installation.read(Topic.USAGE);
        assertThat(reports).allMatch(report -> (report[0] == '{') == (level == FormatLevel.FIRST));
        List<HourlyUsage> entries = reports.stream()
                .flatMap(report -> UsageReportCodec.decode(report).entries().stream())
                .toList();
        assertThat(entries).hasSizeLessThanOrEqualTo(3);
        assertThat(entries.stream().reduce(HourlyUsage::plus).orElseThrow().counts())
                .isEqualTo(Map.of(CheckCode.VALID, 1000L));
    }

    @Test
    void verifiersShareALimit() throws Exception {
        installation.commit(key("k", false, HUNDRED));
        Verifier first = installation.ready("a", "a");
        Verifier second = installation.ready("b", "b");

        assertThat(admitted(first, 60)).isEqualTo(60);

        CheckRequest look = CheckRequest.ofKey(Space.DEFAULT, "k").costing(0).asTrial();
        await().atMost(PATIENCE).until(() -> second.check(look).quota().remaining() <= 45);
        assertThat(admitted(second, 100)).isBetween(40L, 45L);
    }

    @Test
    void countsSurviveARestartWithAWipedDisk() throws Exception {
        installation.commit(key("k", false, HUNDRED));
        Verifier before = installation.ready("a", "a");
        assertThat(admitted(before, 2)).isEqualTo(2);
        before.close();

        assertThat(admitted(installation.ready("a", "empty"), 200)).isEqualTo(98);
    }

    private static long admitted(Verifier verifier, int checks) {
        return IntStream.range(0, checks)
                .filter(i -> check(verifier, "k") == CheckCode.VALID)
                .count();
    }

    private static void assertUnavailable(Verifier verifier, String why) {
        assertThatThrownBy(() -> check(verifier, "k"))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        e -> assertThat(e.refusal().code()).isEqualTo(ErrorCode.UNAVAILABLE))
                .hasMessageContaining(why);
    }
}

package dev.keyward.verifier.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.fleet.Requirement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Orderings that the simulation meets too seldom. */
class RosterTest {
    private static final Instant START = Instant.parse("2031-05-01T10:00:00Z");

    private long nowNanos;
    private final Roster roster = new Roster("state", 0, new Clocks(START::toEpochMilli, () -> nowNanos));

    @Test
    void aMemberIsNotLeftOutWhileItsRenewalMayBeUnread() {
        CompletableFuture<Propagation> outcome = confirmPastAMemberWithABoundOfOneSecond();

        nowNanos += Duration.ofSeconds(4).toNanos();
        roster.tick();

        assertThat(outcome)
                .isCompletedWithValue(
                        new Propagation(false, 1, List.of(new Propagation.Pending("a", "eu", START.plusSeconds(1)))));
    }

    @Test
    void aMemberIsLeftOutOnceARecordIsLaterThanItsBound() {
        CompletableFuture<Propagation> outcome = confirmPastAMemberWithABoundOfOneSecond();

        roster.heard("other", null, START.plusMillis(1_001));
        roster.readTo(3);

        assertThat(outcome).isCompletedWithValue(new Propagation(true, 0, List.of()));
    }

    @Test
    void aRosterThatTakesARequirementForAnAnnouncementNeitherCountsNorListsIt() {
        Requirement requirement = new Requirement(Requirement.newKey(), "state", List.of(7L));

        roster.heard(requirement.key(), requirement.asAnnouncement(), START);
        roster.readTo(1);

        assertThat(confirm(1)).isCompletedWithValue(new Propagation(true, 0, List.of()));
        assertThat(roster.members()).isEmpty();
    }

    private CompletableFuture<Propagation> confirmPastAMemberWithABoundOfOneSecond() {
        roster.heard("run", new Announcement("a", "run", "eu", true, 1_000L, "state", List.of(0L)), START);
        roster.heard(Requirement.newKey(), null, START.plusMillis(500));
        roster.readTo(2);
        CompletableFuture<Propagation> outcome = confirm(2);
        assertThat(outcome).isNotDone();
        return outcome;
    }

    private CompletableFuture<Propagation> confirm(long fleet) {
        return roster.confirm(
                CompletableFuture.completedFuture(new Roster.Marks(new Offsets(List.of(9L)), fleet)),
                Duration.ofSeconds(10));
    }
}

package dev.keyward.verifier.fleet;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.schemas.fleet.Announcement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of a verifier, as its last announcement shows it.
 *
 * @param lastSeenAt by the broker's clock
 */
public record Member(Announcement announcement, Instant lastSeenAt) {
    private static final Duration SILENT_AFTER = Duration.ofSeconds(3);

    /** What a write does about a member. */
    public enum Status {
        /** Waited for. */
        ANSWERING,
        /** Heard from, but catching up or halted: not counted. */
        LOADING,
        /** Not waited for, but pending, since it may still answer. */
        SILENT,
        /** Silent for longer than it may answer: not counted. */
        EXPIRED
    }

    /** When it stops answering unless it is heard from again; null if it has no bound. */
    public @Nullable Instant answersUntil() {
        return answersUntil(lastSeenAt);
    }

    public Status statusAt(Instant brokerNow) {
        boolean silent = isSilentAt(brokerNow);
        if (!announcement.answering()) {
            return silent ? Status.EXPIRED : Status.LOADING;
        }
        Instant until = answersUntil();
        if (until != null && brokerNow.isAfter(until)) {
            return Status.EXPIRED;
        }
        return silent ? Status.SILENT : Status.ANSWERING;
    }

    /** How far it has read the given state topic; nowhere, if it reads another. */
    public Offsets positionIn(String stateTopicId) {
        return new Offsets(announcement.stateTopicId().equals(stateTopicId) ? announcement.positions() : List.of());
    }

    @Nullable
    Instant answersUntil(Instant announcedAt) {
        if (!announcement.answering()) {
            return announcedAt;
        }
        return announcement.maxStalenessMillis() == null
                ? null
                : announcedAt.plusMillis(announcement.maxStalenessMillis());
    }

    boolean isSilentAt(Instant brokerNow) {
        return brokerNow.isAfter(lastSeenAt.plus(SILENT_AFTER));
    }
}

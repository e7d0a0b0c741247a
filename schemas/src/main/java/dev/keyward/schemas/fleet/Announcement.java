package dev.keyward.schemas.fleet;

import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.JsonCodec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code fleet} topic, keyed by {@code run}. The broker stamps its time; a tombstone means "left".
 *
 * @param run one process's time as a verifier
 * @param answering false while it loads or after it has halted; it answers no check on the strength of such a record
 * @param maxStalenessMillis how long after this record it may still answer; null is for ever
 * @param stateTopicId the topic that {@code positions} refer to
 * @param positions by partition of {@code state}, the offset below which it has applied everything
 * @param version of its build; release 0.1 states none
 * @param formatLevel the level of its build; none is {@link FormatLevel#FIRST}
 */
public record Announcement(
        String id,
        String run,
        String region,
        boolean answering,
        @Nullable Long maxStalenessMillis,
        String stateTopicId,
        List<Long> positions,
        @Nullable String version,
        @Nullable Integer formatLevel) {

    public static final JsonCodec<Announcement> CODEC = new JsonCodec<>(Announcement.class);

    /** An announcement of this build. */
    public Announcement(
            String id,
            String run,
            String region,
            boolean answering,
            @Nullable Long maxStalenessMillis,
            String stateTopicId,
            List<Long> positions) {
        this(
                id,
                run,
                region,
                answering,
                maxStalenessMillis,
                stateTopicId,
                positions,
                BuildInfo.VERSION,
                FormatLevel.NEWEST);
    }

    public int level() {
        return formatLevel == null ? FormatLevel.FIRST : formatLevel;
    }
}

package dev.keyward.schemas.webhooks;

import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Since;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code webhooks} topic: how far one webhook has come, and which node sends to it.
 *
 * @param revision one more than that of the record which the writer knew. Of two with the same, the first counts
 * @param holder the run of an api node that sends; null if any may take it
 * @param webhookVersion the {@link Webhook#version} whose replays are part of {@code place}
 * @param attempts the latest, newest first
 */
@Since(2)
public record DeliveryProgress(
        long revision,
        @Nullable String holder,
        long webhookVersion,
        Place place,
        @Nullable Failing failing,
        @Nullable DeliveryAttempt lastFailure,
        List<DeliveryAttempt> attempts) {
    public static final JsonCodec<DeliveryProgress> CODEC = new JsonCodec<>(DeliveryProgress.class);
    public static final int MAX_ATTEMPTS = 50;

    /**
     * What is left to send.
     *
     * @param next every event below it has been dealt with
     * @param resumeFrom so has every event before this time, which still holds after a restore
     */
    public record Place(
            HistoryPosition next,
            Instant resumeFrom,
            @Nullable Rewind rewind) {}

    /** Below these offsets, only the events since {@code from} are sent. Times do not always rise with offsets. */
    public record Rewind(Instant from, List<Long> below) {}

    /** A receiver has failed {@code count} times in a row. */
    public record Failing(Instant since, int count, Instant nextAttemptAt) {}

    /** Of a webhook that has been sent nothing from this place. */
    public static DeliveryProgress untried(long webhookVersion, HistoryPosition next, Instant resumeFrom) {
        return new DeliveryProgress(0, null, webhookVersion, new Place(next, resumeFrom, null), null, null, List.of());
    }

    /** Whichever counts of this record and the one that was known before it. */
    public DeliveryProgress orLater(@Nullable DeliveryProgress known) {
        return known != null && known.revision >= revision ? known : this;
    }

    public DeliveryProgress heldBy(@Nullable String run, long atRevision) {
        return new DeliveryProgress(atRevision, run, webhookVersion, place, failing, lastFailure, attempts);
    }

    public DeliveryProgress at(Place reached) {
        return new DeliveryProgress(revision, holder, webhookVersion, reached, failing, lastFailure, attempts);
    }

    public DeliveryProgress after(DeliveryAttempt attempt, @Nullable Failing now) {
        List<DeliveryAttempt> latest = Stream.concat(Stream.of(attempt), attempts.stream())
                .limit(MAX_ATTEMPTS)
                .toList();
        return new DeliveryProgress(
                revision, holder, webhookVersion, place, now, attempt.delivered() ? lastFailure : attempt, latest);
    }
}

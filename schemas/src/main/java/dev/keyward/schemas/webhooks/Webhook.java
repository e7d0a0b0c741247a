package dev.keyward.schemas.webhooks;

import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.keys.Base32;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A receiver of a space's events, as the history leaves it. How far it has come is a {@link DeliveryProgress}.
 *
 * @param disabledReason why Keyward itself switched it off
 * @param sealedPreviousSecret the secret before the last rotation, which also signs until {@code graceEndsAt}
 * @param startPosition where the history ended as it was made
 * @param replays the latest requests to send events again
 * @param version the sequence of its last event, other than a resealing
 */
@Since(2)
public record Webhook(
        String id,
        String space,
        WebhookSettings settings,
        @Nullable String disabledReason,
        String sealedSecret,
        @Nullable String sealedPreviousSecret,
        @Nullable Instant graceEndsAt,
        Instant createdAt,
        HistoryPosition startPosition,
        List<Replay> replays,
        long version) {
    public static final int MAX_PER_SPACE = 20;
    public static final Duration ROTATION_GRACE = Duration.ofDays(1);
    private static final int MAX_REPLAYS = 10;

    /** A request to send the events again from a time, and the version that it gave the webhook. */
    public record Replay(Instant from, long version) {}

    public static String randomId() {
        return "wh_" + Base32.random(20);
    }

    public static boolean isId(String text) {
        return text.matches("wh_[a-z2-7]{20}");
    }

    /** What a signing secret is sealed under, so that it opens for no other webhook. */
    public static List<String> sealingContext(String space, String id) {
        return List.of("webhook-secret", space, id);
    }

    public Webhook withSettings(WebhookSettings changed, @Nullable String reason, long sequence) {
        String why = changed.enabled() ? null : reason != null ? reason : disabledReason;
        return new Webhook(
                id,
                space,
                changed,
                why,
                sealedSecret,
                sealedPreviousSecret,
                graceEndsAt,
                createdAt,
                startPosition,
                replays,
                sequence);
    }

    public Webhook withSecrets(
            String sealed, @Nullable String sealedPrevious, @Nullable Instant endsAt, long sequence) {
        return new Webhook(
                id,
                space,
                settings,
                disabledReason,
                sealed,
                sealedPrevious,
                endsAt,
                createdAt,
                startPosition,
                replays,
                sequence);
    }

    /** A replay also switches the webhook on. */
    public Webhook replayed(Instant from, long sequence) {
        WebhookSettings on = new WebhookSettings(settings.url(), settings.types(), settings.description(), true);
        List<Replay> latest = Stream.concat(replays.stream(), Stream.of(new Replay(from, sequence)))
                .skip(Math.max(0, replays.size() + 1 - MAX_REPLAYS))
                .toList();
        return new Webhook(
                id,
                space,
                on,
                null,
                sealedSecret,
                sealedPreviousSecret,
                graceEndsAt,
                createdAt,
                startPosition,
                latest,
                sequence);
    }

    @Override
    public String toString() {
        return "Webhook[" + id + "]";
    }
}

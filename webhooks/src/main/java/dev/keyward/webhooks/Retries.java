package dev.keyward.webhooks;

import dev.keyward.schemas.webhooks.DeliveryAttempt;
import dev.keyward.schemas.webhooks.DeliveryProgress;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** When a failing receiver is tried again, and when no more. */
final class Retries {
    private static final Duration PATIENCE = Duration.ofDays(3);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);
    private static final Duration LONGEST_ASKED_PAUSE = Duration.ofHours(1);

    /** Days in which Keyward itself was down say nothing about a receiver. */
    private static final int FEWEST_ATTEMPTS = 50;

    private Retries() {}

    /** The pause doubles from a second. {@code chance}, from 0 to 1, adds up to a fifth. */
    static DeliveryProgress.Failing after(
            DeliveryProgress.@Nullable Failing before, Duration asked, Instant now, double chance) {
        int count = before == null ? 1 : before.count() + 1;
        long ownMillis = Math.min(1_000L << Math.min(count - 1, 20), LONGEST_PAUSE.toMillis());
        // A receiver can name a date that is too far off to count in milliseconds.
        long askedMillis = asked.isNegative()
                ? 0
                : Collections.min(List.of(asked, LONGEST_ASKED_PAUSE)).toMillis();
        long pauseMillis = Math.max(askedMillis, (long) (ownMillis * (1 + chance / 5)));
        return new DeliveryProgress.Failing(before == null ? now : before.since(), count, now.plusMillis(pauseMillis));
    }

    /** Why the webhook is to be switched off after this failure; null if it is not. */
    static @Nullable String reasonToStop(DeliveryProgress.Failing failing, DeliveryAttempt last) {
        if (Objects.equals(last.status(), 410)) {
            return "The receiver answered 410 Gone.";
        }
        return failing.count() >= FEWEST_ATTEMPTS
                        && !last.time().isBefore(failing.since().plus(PATIENCE))
                ? "The receiver failed for three days."
                : null;
    }
}

package dev.keyward.dashboard.keys;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;

/** What a page says of a key that needs someone's attention. */
public final class KeyWarnings {
    /** For a space without {@code notices.expiringDays}. */
    private static final int SOON_DAYS = 7;

    private KeyWarnings() {}

    public static boolean expiresSoon(KeyAnswer key, Space space) {
        int days = requireNonNullElse(
                space.notices() == null ? null : space.notices().expiringDays(), SOON_DAYS);
        Instant expiresAt = key.expiresAt();
        return expiresAt != null
                && key.is(KeyStatus.ACTIVE)
                && expiresAt.isBefore(Instant.now().plus(Duration.ofDays(days)));
    }

    public static boolean isLeaked(KeyAnswer key) {
        return key.leakedAt() != null && !key.is(KeyStatus.REVOKED);
    }
}

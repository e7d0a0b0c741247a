package dev.keyward.schemas.credits;

import org.jspecify.annotations.Nullable;

/** What is left of a balance. It is negative after an overspend. */
public record CreditsLeft(long remaining) {
    public static @Nullable CreditsLeft of(@Nullable Long balance) {
        return balance == null ? null : new CreditsLeft(balance);
    }
}

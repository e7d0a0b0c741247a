package dev.keyward.schemas.credits;

import org.jspecify.annotations.Nullable;

/** Who was charged. {@code credits} is left out where they have no balance. */
public record SpendAnswer(
        String keyId, String owner, long cost, @Nullable CreditsLeft credits) {}

package dev.keyward.registry.queries;

import dev.keyward.schemas.keys.KeyStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Which keys to list. Each part that is set must hold.
 *
 * @param text part of the name or the prefix, compared as {@link SearchText}
 * @param unusedSince the key was last used, or else made, before this
 */
public record KeyFilter(
        @Nullable String owner,
        @Nullable KeyStatus status,
        @Nullable String text,
        @Nullable Instant unusedSince,
        @Nullable Instant expiresBefore,
        @Nullable Instant createdBefore) {
    public static KeyFilter ofOwner(String owner) {
        return new KeyFilter(owner, null, null, null, null, null);
    }
}

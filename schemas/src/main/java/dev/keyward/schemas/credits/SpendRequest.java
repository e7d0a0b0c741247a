package dev.keyward.schemas.credits;

import org.jspecify.annotations.Nullable;

/** The body of {@code POST /spend}. It has exactly one of {@code key} and {@code keyId}. */
public record SpendRequest(@Nullable String key, @Nullable String keyId, long cost) {
    @Override
    public String toString() {
        return "SpendRequest[hidden]";
    }
}

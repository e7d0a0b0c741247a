package dev.keyward.schemas.answers;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.keys.KeyId;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer of {@code POST /verify}, as a client reads it. The route writes it field by field, for speed. A known key
 * has an id and an owner, and only a valid one has the rest.
 */
public record VerifyAnswer(
        boolean valid,
        String code,
        @Nullable KeyId keyId,
        @Nullable String owner,
        @Nullable String name,
        @Nullable List<String> scopes,
        @Nullable List<String> deniedScopes,
        @Nullable ObjectNode meta,
        @Nullable Instant expiresAt,
        @Nullable Limit rateLimit) {

    /** The limit that is closest to being used up. */
    public record Limit(long limit, long remaining, Instant resetAt) {}
}

package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.keys.RateLimit;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A key, without its secret.
 *
 * @param status a label of {@link KeyStatus}
 * @param meta left out for an end user, since it is the operator's own note
 * @param leakedAt left out unless a secret that the key still has was reported as leaked
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record KeyAnswer(
        KeyId id,
        String space,
        String owner,
        String name,
        @Nullable String description,
        @Nullable String prefix,
        List<String> scopes,
        String status,
        boolean enabled,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable ObjectNode meta,
        @Nullable List<RateLimit> limits,
        @Nullable List<String> allowedIps,
        Instant createdAt,
        @Nullable Instant expiresAt,
        @Nullable Instant lastUsedAt,
        @Nullable Instant revokedAt,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Instant leakedAt) {

    /** Who gets the answer. */
    public enum Audience {
        ADMIN,
        END_USER
    }

    public static KeyAnswer of(Key key, @Nullable Instant lastUsedAt, Instant now, Audience audience) {
        KeySettings settings = key.settings();
        return new KeyAnswer(
                key.id(),
                key.space(),
                key.owner(),
                settings.name(),
                settings.description(),
                key.prefix(),
                settings.scopes(),
                key.statusAt(now).label(),
                settings.enabled(),
                audience == Audience.ADMIN ? settings.meta() : null,
                settings.limits(),
                settings.allowedIps(),
                key.createdAt(),
                settings.expiresAt(),
                lastUsedAt,
                key.revokedAt(),
                key.leakedAt(now));
    }

    public boolean is(KeyStatus standing) {
        return status.equals(standing.label());
    }
}

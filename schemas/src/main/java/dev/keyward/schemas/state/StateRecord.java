package dev.keyward.schemas.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.tokens.SigningKeys;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A record of the {@code state} topic. {@link StateCodec} gives its stored form. There are no tombstones. */
public sealed interface StateRecord {

    /** The chain whose events it follows from, and in whose partition it lies. */
    ChainId chain();

    record OfSpace(Space space) implements StateRecord {
        @Override
        public ChainId chain() {
            return ChainId.ofSpace(space.id());
        }
    }

    /** What verifies a space's access tokens. It never holds a private key, sealed or not. */
    @Since(2)
    record OfSigningKeys(String space, SigningKeys keys) implements StateRecord {
        public OfSigningKeys {
            keys = keys.withoutPrivateKeys();
        }

        @Override
        public ChainId chain() {
            return ChainId.ofSpace(space);
        }
    }

    record OfInstallation(InstallationLevel level) implements StateRecord {
        @Override
        public ChainId chain() {
            return InstallationLevel.CHAIN;
        }
    }

    /** What was granted to an owner or a key. */
    record OfCredits(CreditAccount account) implements StateRecord {
        @Override
        public ChainId chain() {
            return new ChainId(account.space(), account.owner());
        }
    }

    /** An owner. One that has no record is {@link Owner#untouched}. */
    record OfOwner(Owner owner) implements StateRecord {
        @Override
        public ChainId chain() {
            return new ChainId(owner.space(), owner.name());
        }
    }

    /**
     * One secret of a key.
     *
     * @param revoked the key is revoked, or this secret was replaced and has no grace
     * @param graceEndsAt set if this secret was replaced, and works until then
     * @param meta a JSON object
     */
    record OfSecret(
            String space,
            Digest digest,
            KeyId keyId,
            String owner,
            long generation,
            boolean revoked,
            boolean enabled,
            boolean selfServed,
            @Nullable Instant expiresAt,
            @Nullable Instant graceEndsAt,
            String name,
            List<String> scopes,
            @Nullable List<RateLimit> limits,
            @Nullable List<String> allowedIps,
            String meta)
            implements StateRecord {

        /** The records of the secrets that a key has: the current one, and the one with a grace period. */
        public static List<StateRecord> of(Key key) {
            StateRecord current = of(key, key.digest(), key.isRevoked(), null);
            Key.Grace grace = key.grace();
            return grace == null
                    ? List.of(current)
                    : List.of(of(key, grace.digest(), key.isRevoked(), grace.endsAt()), current);
        }

        /** The record of a secret that a key has no more. */
        public static StateRecord retired(Key key, Digest digest) {
            return of(key, digest, true, null);
        }

        private static OfSecret of(Key key, Digest digest, boolean revoked, @Nullable Instant graceEndsAt) {
            KeySettings settings = key.settings();
            return new OfSecret(
                    key.space(),
                    digest,
                    key.id(),
                    key.owner(),
                    key.generation(),
                    revoked,
                    settings.enabled(),
                    key.selfServed(),
                    settings.expiresAt(),
                    graceEndsAt,
                    settings.name(),
                    settings.scopes(),
                    settings.limits(),
                    settings.allowedIps(),
                    new String(Json.bytes(settings.meta()), UTF_8));
        }

        @Override
        public ChainId chain() {
            return new ChainId(space, owner);
        }
    }
}

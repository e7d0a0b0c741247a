package dev.keyward.schemas.events;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.FormatVersions;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.codec.Versioned;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.LeakAction;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.tokens.SigningKeys;
import dev.keyward.schemas.webhooks.HistoryPosition;
import dev.keyward.schemas.webhooks.WebhookSettings;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What an {@link Event} says happened. */
public sealed interface Change extends Versioned {

    <R> R accept(Visitor<R> visitor);

    private static int versionOf(ObjectNode changes, ObjectNode previous, Class<?> settings) {
        return Math.max(FormatVersions.ofPatch(changes, settings), FormatVersions.ofPatch(previous, settings));
    }

    /** A change to one webhook, in the chain of its space. */
    sealed interface OfWebhook extends Change {
        String webhookId();
    }

    /** A change to one key. */
    sealed interface OfKey extends Change {
        KeyId keyId();
    }

    record KeyCreated(KeyId keyId, Digest digest, String prefix, KeySettings settings, boolean selfServed)
            implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.keyCreated(this);
        }
    }

    /** A key whose secret was made elsewhere, with the times that it brought along. */
    record KeyImported(
            KeyId keyId,
            Digest digest,
            @Nullable String prefix,
            KeySettings settings,
            Instant createdAt,
            @Nullable Instant lastUsedAt)
            implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.keyImported(this);
        }
    }

    /**
     * The settings that changed, each whole: as they are now, and as they were.
     *
     * @param selfServed true if the key stays self-served though its scopes change. Without it, new scopes are an
     *     administrator's
     * @param reason why Keyward itself made the change
     */
    record KeyUpdated(
            KeyId keyId,
            ObjectNode changes,
            ObjectNode previous,
            @Since(2) @Nullable Boolean selfServed,
            @Since(2) @Nullable String reason)
            implements OfKey {
        @Override
        public int formatVersion() {
            return Math.max(FormatVersions.ofParts(this), versionOf(changes, previous, KeySettings.class));
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.keyUpdated(this);
        }
    }

    /** A new secret. The one before it works until {@code graceEndsAt}, if that is set. */
    record KeyRotated(
            KeyId keyId,
            Digest digest,
            String prefix,
            @Nullable Instant graceEndsAt) implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.keyRotated(this);
        }
    }

    record KeyRevoked(KeyId keyId, @Nullable String reason) implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.keyRevoked(this);
        }
    }

    /** The key's expiry has come as near as the space's {@code notices.expiringDays}. */
    @Since(2)
    record KeyExpiring(KeyId keyId, String name, Instant expiresAt) implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.keyExpiring(this);
        }
    }

    /** The key's expiry has passed. */
    @Since(2)
    record KeyExpired(KeyId keyId, String name, Instant expiresAt) implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.keyExpired(this);
        }
    }

    /**
     * A secret of the key was reported as leaked. If the key is revoked or disabled for it, the next event says so.
     *
     * @param url where it was found, as the sender says
     * @param inGrace it is the secret before the last rotation. Any action but a notice ends its grace, and no more
     */
    @Since(2)
    record KeyLeaked(
            KeyId keyId,
            String name,
            LeakAction action,
            LeakSource source,
            @Nullable String url,
            boolean inGrace) implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.keyLeaked(this);
        }
    }

    /** The settings that changed, each whole: as they are now, and as they were. */
    record OwnerUpdated(ObjectNode changes, ObjectNode previous) implements Change {
        @Override
        public int formatVersion() {
            return Math.max(FormatVersions.ofParts(this), versionOf(changes, previous, OwnerSettings.class));
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.ownerUpdated(this);
        }
    }

    /** Every key that the owner had is revoked; {@code count} of them were not already. */
    record OwnerKeysRevoked(long count, @Nullable String reason) implements Change {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.ownerKeysRevoked(this);
        }
    }

    /** A change to a balance: a key's own or, without a key, the owner's. */
    sealed interface OfCredits extends Change {
        @Nullable
        KeyId keyId();
    }

    /** The amount may be negative. Where there was no balance, this opens one. */
    @Since(2)
    record CreditsAdded(@Nullable KeyId keyId, long amount) implements OfCredits {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.creditsAdded(this);
        }
    }

    /** The balance is this amount, whatever was granted and spent before. */
    @Since(2)
    record CreditsSet(@Nullable KeyId keyId, long amount) implements OfCredits {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.creditsSet(this);
        }
    }

    /** There is no balance any more, so checks spend none. */
    @Since(2)
    record CreditsRemoved(@Nullable KeyId keyId) implements OfCredits {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.creditsRemoved(this);
        }
    }

    /** All of the space's signing keys, as they are now. {@code signingKeyId} names the one that signs. */
    @Since(2)
    record SigningKeysChanged(SigningKeys.Cause cause, String signingKeyId, SigningKeys signingKeys) implements Change {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.signingKeysChanged(this);
        }
    }

    /** The balance has fallen below the space's {@code notices.creditsBelow}. */
    @Since(2)
    record CreditsLow(@Nullable KeyId keyId, long balance, long below) implements OfCredits {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.creditsLow(this);
        }
    }

    /**
     * A limit of a day or longer has passed one of the space's {@code notices.quotaPercents}.
     *
     * @param keyId null if the limit is the owner's
     * @param window a number that grows with each window of the limit
     */
    @Since(2)
    record QuotaReached(@Nullable KeyId keyId, RateLimit limit, int percent, long window, long used, Instant resetAt)
            implements Change {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.quotaReached(this);
        }
    }

    record SpaceConfigured(Space file) implements Change {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.spaceConfigured(this);
        }
    }

    @Since(2)
    record WebhookCreated(String webhookId, WebhookSettings webhook, String sealedSecret, HistoryPosition startPosition)
            implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.webhookCreated(this);
        }
    }

    /** The settings that changed, as they are and as they were. Keyward gives a {@code reason} when it switches one off. */
    @Since(2)
    record WebhookUpdated(
            String webhookId,
            ObjectNode changes,
            ObjectNode previous,
            @Nullable String reason) implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.webhookUpdated(this);
        }
    }

    /** A new secret. The one before it signs too, until {@code graceEndsAt}. */
    @Since(2)
    record WebhookRotated(String webhookId, String sealedSecret, Instant graceEndsAt) implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.webhookRotated(this);
        }
    }

    /** The events since {@code from} are sent again, and the webhook is on. */
    @Since(2)
    record WebhookReplayed(String webhookId, Instant from) implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.webhookReplayed(this);
        }
    }

    /** The same secrets, under a new sealing key. */
    @Since(2)
    record WebhookResealed(
            String webhookId, String sealedSecret, @Nullable String sealedPreviousSecret) implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.webhookResealed(this);
        }
    }

    @Since(2)
    record WebhookDeleted(String webhookId) implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.webhookDeleted(this);
        }
    }

    /** The installation's format level was raised, for good. */
    record InstallationUpgraded(int formatLevel, Digest addressSalt) implements Change {
        @Override
        public int formatVersion() {
            return formatLevel;
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.installationUpgraded(this);
        }
    }

    /** Java 17 has no pattern switch: this keeps dispatch complete at compile time. */
    interface Visitor<R> {
        R keyCreated(KeyCreated change);

        R keyImported(KeyImported change);

        R keyUpdated(KeyUpdated change);

        R keyRotated(KeyRotated change);

        R keyRevoked(KeyRevoked change);

        R keyExpiring(KeyExpiring change);

        R keyExpired(KeyExpired change);

        R keyLeaked(KeyLeaked change);

        R ownerUpdated(OwnerUpdated change);

        R ownerKeysRevoked(OwnerKeysRevoked change);

        R creditsAdded(CreditsAdded change);

        R creditsSet(CreditsSet change);

        R creditsRemoved(CreditsRemoved change);

        R signingKeysChanged(SigningKeysChanged change);

        R creditsLow(CreditsLow change);

        R quotaReached(QuotaReached change);

        R spaceConfigured(SpaceConfigured change);

        R webhookCreated(WebhookCreated change);

        R webhookUpdated(WebhookUpdated change);

        R webhookRotated(WebhookRotated change);

        R webhookReplayed(WebhookReplayed change);

        R webhookResealed(WebhookResealed change);

        R webhookDeleted(WebhookDeleted change);

        R installationUpgraded(InstallationUpgraded change);
    }
}

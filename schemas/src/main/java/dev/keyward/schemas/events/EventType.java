package dev.keyward.schemas.events;

import java.util.Optional;
import java.util.stream.Stream;

/** The CloudEvents {@code type} of each {@link Change}. */
public enum EventType {
    KEY_CREATED("key.created", Change.KeyCreated.class),
    KEY_IMPORTED("key.imported", Change.KeyImported.class),
    KEY_UPDATED("key.updated", Change.KeyUpdated.class),
    KEY_ROTATED("key.rotated", Change.KeyRotated.class),
    KEY_REVOKED("key.revoked", Change.KeyRevoked.class),
    KEY_EXPIRING("key.expiring", Change.KeyExpiring.class),
    KEY_EXPIRED("key.expired", Change.KeyExpired.class),
    KEY_LEAKED("key.leaked", Change.KeyLeaked.class),
    OWNER_UPDATED("owner.updated", Change.OwnerUpdated.class),
    OWNER_KEYS_REVOKED("owner.keys-revoked", Change.OwnerKeysRevoked.class),
    SIGNING_KEYS_CHANGED("space.signing-keys-changed", Change.SigningKeysChanged.class),
    SPACE_CONFIGURED("space.configured", Change.SpaceConfigured.class),
    WEBHOOK_CREATED("webhook.created", Change.WebhookCreated.class),
    WEBHOOK_UPDATED("webhook.updated", Change.WebhookUpdated.class),
    WEBHOOK_ROTATED("webhook.rotated", Change.WebhookRotated.class),
    WEBHOOK_REPLAYED("webhook.replayed", Change.WebhookReplayed.class),
    WEBHOOK_RESEALED("webhook.resealed", Change.WebhookResealed.class),
    WEBHOOK_DELETED("webhook.deleted", Change.WebhookDeleted.class),
    CREDITS_ADDED("credits.added", Change.CreditsAdded.class),
    CREDITS_SET("credits.set", Change.CreditsSet.class),
    CREDITS_REMOVED("credits.removed", Change.CreditsRemoved.class),
    CREDITS_LOW("credits.low", Change.CreditsLow.class),
    QUOTA_REACHED("quota.reached", Change.QuotaReached.class),
    INSTALLATION_UPGRADED("installation.upgraded", Change.InstallationUpgraded.class);

    private final String shortName;
    private final Class<? extends Change> change;

    EventType(String shortName, Class<? extends Change> change) {
        this.shortName = shortName;
        this.change = change;
    }

    static EventType of(Change change) {
        return Stream.of(values())
                .filter(type -> type.change.isInstance(change))
                .findFirst()
                .orElseThrow();
    }

    /** Finds a type by its full or its short name. */
    public static Optional<EventType> named(String name) {
        return Stream.of(values())
                .filter(type -> type.fullName().equals(name) || type.shortName.equals(name))
                .findFirst();
    }

    /** Such as {@code key.created}. */
    public String shortName() {
        return shortName;
    }

    /** Such as {@code dev.keyward.key.created}. */
    public String fullName() {
        return "dev.keyward." + shortName;
    }

    /** Whether it lies in the chain of an owner, rather than that of a space. */
    boolean hasOwner() {
        return this != SPACE_CONFIGURED
                && this != SIGNING_KEYS_CHANGED
                && this != INSTALLATION_UPGRADED
                && !Change.OfWebhook.class.isAssignableFrom(change);
    }

    Class<? extends Change> change() {
        return change;
    }
}

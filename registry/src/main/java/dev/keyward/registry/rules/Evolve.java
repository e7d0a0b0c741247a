package dev.keyward.registry.rules;

import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyNotices;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.LeakAction;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.schemas.webhooks.Webhook;
import dev.keyward.schemas.webhooks.WebhookSettings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an event does. This is the only code that changes a {@link Ledger}. */
public final class Evolve implements Change.Visitor<List<StateRecord>> {
    private final Ledger ledger;
    private final Event event;
    private long liveKeys;
    private long created;

    private Evolve(Ledger ledger, Event event) {
        ChainHead head = ledger.head(event.chain());
        this.ledger = ledger;
        this.event = event;
        this.liveKeys = head.liveKeys();
        this.created = head.created();
    }

    /**
     * Applies the next event of a chain, and returns the records that tell verifiers of it.
     *
     * @param stored the event's bytes, whose hash the next event carries
     */
    public static List<StateRecord> apply(Ledger ledger, Event event, byte[] stored) {
        Evolve evolve = new Evolve(ledger, event);
        List<StateRecord> state = event.change().accept(evolve);
        ledger.put(
                event.chain(),
                new ChainHead(event.sequence(), Digest.of(stored), event.time(), evolve.liveKeys, evolve.created));
        return state;
    }

    @Override
    public List<StateRecord> keyCreated(Change.KeyCreated change) {
        ledger.putCreation(event, ++created);
        return add(
                change.keyId(), change.digest(), change.prefix(), change.settings(), change.selfServed(), event.time());
    }

    @Override
    public List<StateRecord> keyImported(Change.KeyImported change) {
        return add(change.keyId(), change.digest(), change.prefix(), change.settings(), false, change.createdAt());
    }

    @Override
    public List<StateRecord> keyUpdated(Change.KeyUpdated change) {
        Key key = key(change);
        KeySettings settings = SettingsChange.apply(key.settings(), change.changes(), KeySettings.class);
        boolean selfServed =
                key.selfServed() && (!change.changes().has("scopes") || Boolean.TRUE.equals(change.selfServed()));
        return put(key.withSettings(settings, selfServed, event.sequence()));
    }

    @Override
    public List<StateRecord> keyRotated(Change.KeyRotated change) {
        Key key = key(change);
        if (RecentRotations.bind(event.actor())) {
            ledger.put(event.chain(), ledger.rotations(event.chain()).after(event.time()));
        }
        List<StateRecord> state = new ArrayList<>();
        if (key.grace() != null) {
            state.add(StateRecord.OfSecret.retired(key, key.grace().digest()));
        }
        if (change.graceEndsAt() == null) {
            state.add(StateRecord.OfSecret.retired(key, key.digest()));
        }
        state.addAll(put(key.rotatedTo(change.digest(), change.prefix(), change.graceEndsAt(), event.sequence())));
        return state;
    }

    @Override
    public List<StateRecord> keyRevoked(Change.KeyRevoked change) {
        liveKeys--;
        return put(key(change).revoked(event.time(), event.sequence()));
    }

    @Override
    public List<StateRecord> keyExpiring(Change.KeyExpiring change) {
        return note(key(change), KeyNotices.Expiry.EXPIRING);
    }

    @Override
    public List<StateRecord> keyExpired(Change.KeyExpired change) {
        return note(key(change), KeyNotices.Expiry.EXPIRED);
    }

    @Override
    public List<StateRecord> keyLeaked(Change.KeyLeaked change) {
        Key key = key(change);
        if (change.inGrace() && change.action() != LeakAction.NOTIFY && key.grace() != null) {
            ledger.put(key.withoutGrace(event.sequence()));
            return List.of(StateRecord.OfSecret.retired(key, key.grace().digest()));
        }
        KeyNotices.Leak leak = new KeyNotices.Leak(event.time(), change.action());
        ledger.put(key.withNotices(
                change.inGrace()
                        ? key.noticed().withGraceLeak(leak)
                        : key.noticed().withLeak(leak),
                event.sequence()));
        return List.of();
    }

    @Override
    public List<StateRecord> ownerUpdated(Change.OwnerUpdated change) {
        Owner owner = ledger.owner(event.chain());
        OwnerSettings settings = SettingsChange.apply(owner.settings(), change.changes(), OwnerSettings.class);
        return put(new Owner(owner.space(), owner.name(), settings, owner.generation(), event.sequence()));
    }

    @Override
    public List<StateRecord> ownerKeysRevoked(Change.OwnerKeysRevoked change) {
        Owner owner = ledger.owner(event.chain());
        liveKeys = 0;
        ledger.putSweep(event, owner.generation());
        return put(new Owner(owner.space(), owner.name(), owner.settings(), owner.generation() + 1, owner.version()));
    }

    @Override
    public List<StateRecord> creditsAdded(Change.CreditsAdded change) {
        SpendingNotices.afterGrant(ledger, event.chain(), change);
        return put(account(change).added(change.amount(), event.sequence()));
    }

    @Override
    public List<StateRecord> creditsSet(Change.CreditsSet change) {
        SpendingNotices.afterGrant(ledger, event.chain(), change);
        return put(account(change).setTo(change.amount(), event.sequence()));
    }

    @Override
    public List<StateRecord> creditsRemoved(Change.CreditsRemoved change) {
        SpendingNotices.afterGrant(ledger, event.chain(), change);
        return put(account(change).setTo(null, event.sequence()));
    }

    @Override
    public List<StateRecord> signingKeysChanged(Change.SigningKeysChanged change) {
        ledger.put(event.chain().space(), change.signingKeys());
        return List.of(new StateRecord.OfSigningKeys(event.chain().space(), change.signingKeys()));
    }

    @Override
    public List<StateRecord> creditsLow(Change.CreditsLow change) {
        SpendingNotices.keep(ledger, event.chain(), change);
        return List.of();
    }

    @Override
    public List<StateRecord> quotaReached(Change.QuotaReached change) {
        SpendingNotices.keep(ledger, event.chain(), change);
        return List.of();
    }

    @Override
    public List<StateRecord> spaceConfigured(Change.SpaceConfigured change) {
        ledger.put(new ConfiguredSpace(change.file(), event.sequence()));
        return List.of(new StateRecord.OfSpace(change.file()));
    }

    @Override
    public List<StateRecord> webhookCreated(Change.WebhookCreated change) {
        return put(new Webhook(
                change.webhookId(),
                event.chain().space(),
                change.webhook(),
                null,
                change.sealedSecret(),
                null,
                null,
                event.time(),
                change.startPosition(),
                List.of(),
                event.sequence()));
    }

    @Override
    public List<StateRecord> webhookUpdated(Change.WebhookUpdated change) {
        Webhook webhook = webhook(change);
        WebhookSettings settings = SettingsChange.apply(webhook.settings(), change.changes(), WebhookSettings.class);
        return put(webhook.withSettings(settings, change.reason(), event.sequence()));
    }

    @Override
    public List<StateRecord> webhookRotated(Change.WebhookRotated change) {
        Webhook webhook = webhook(change);
        return put(webhook.withSecrets(
                change.sealedSecret(), webhook.sealedSecret(), change.graceEndsAt(), event.sequence()));
    }

    @Override
    public List<StateRecord> webhookReplayed(Change.WebhookReplayed change) {
        return put(webhook(change).replayed(change.from(), event.sequence()));
    }

    @Override
    public List<StateRecord> webhookResealed(Change.WebhookResealed change) {
        Webhook webhook = webhook(change);
        return put(webhook.withSecrets(
                change.sealedSecret(), change.sealedPreviousSecret(), webhook.graceEndsAt(), webhook.version()));
    }

    @Override
    public List<StateRecord> webhookDeleted(Change.WebhookDeleted change) {
        ledger.remove(webhook(change));
        return List.of();
    }

    @Override
    public List<StateRecord> installationUpgraded(Change.InstallationUpgraded change) {
        InstallationLevel level = new InstallationLevel(change.formatLevel(), change.addressSalt());
        ledger.put(level);
        return List.of(new StateRecord.OfInstallation(level));
    }

    private List<StateRecord> add(
            KeyId id,
            Digest digest,
            @Nullable String prefix,
            KeySettings settings,
            boolean selfServed,
            Instant createdAt) {
        Owner owner = ledger.owner(event.chain());
        liveKeys++;
        return put(new Key(
                id,
                owner.space(),
                owner.name(),
                prefix,
                digest,
                null,
                settings,
                selfServed,
                createdAt,
                null,
                owner.generation(),
                event.sequence(),
                null));
    }

    /** No answer shows it, so the key keeps its version. */
    private List<StateRecord> note(Key key, KeyNotices.Expiry notice) {
        ledger.put(key.withNotices(key.noticed().withExpiry(notice), key.version()));
        return List.of();
    }

    private Key key(Change.OfKey change) {
        Key key = ledger.key(event.chain().space(), change.keyId());
        if (key == null) {
            throw new UnreadableRecordException("the event changes a key that no earlier event made");
        }
        return key;
    }

    private List<StateRecord> put(Key key) {
        ledger.put(key);
        return StateRecord.OfSecret.of(key);
    }

    private Webhook webhook(Change.OfWebhook change) {
        Webhook webhook = ledger.webhook(event.chain().space(), change.webhookId());
        if (webhook == null) {
            throw new UnreadableRecordException("the event changes a webhook that no earlier event made");
        }
        return webhook;
    }

    /** Verifiers have no use for webhooks. */
    private List<StateRecord> put(Webhook webhook) {
        ledger.put(webhook);
        return List.of();
    }

    private List<StateRecord> put(Owner owner) {
        ledger.put(owner);
        return List.of(new StateRecord.OfOwner(owner));
    }

    private CreditAccount account(Change.OfCredits change) {
        return ledger.credits(event.chain(), change.keyId());
    }

    private List<StateRecord> put(CreditAccount account) {
        ledger.put(account);
        return List.of(new StateRecord.OfCredits(account));
    }
}

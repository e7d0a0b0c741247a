package dev.keyward.registry.rules;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.CreationPolicy;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.InstallationLevel;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rules of every write. They read the ledger and change nothing. */
final class Decide implements Action.Visitor<Decision> {
    private static final Duration CREATION_WINDOW = Duration.ofHours(1);

    private final Ledger ledger;
    private final ChainId chain;
    private final Actor actor;
    private final Instant now;

    Decide(Ledger ledger, ChainId chain, Actor actor, Instant now) {
        this.actor = actor;
        this.ledger = ledger;
        this.chain = chain;
        this.now = now;
    }

    @Override
    public Decision configureSpace(Action.ConfigureSpace action) {
        if (!chain.equals(ChainId.ofSpace(action.file().id()))) {
            return Decision.refuse(ErrorCode.INVALID_REQUEST, "The command names two different spaces.");
        }
        ConfiguredSpace current = ledger.space(chain.space());
        if (isStale(action.ifVersion(), current == null ? 0 : current.version())) {
            return stale("space");
        }
        List<Space.Login> logins = current == null ? List.of() : current.space().logins();
        if (!action.mayChangeLogin() && !logins.equals(action.file().logins())) {
            String field = Objects.equals(
                            current == null ? null : current.space().login(),
                            action.file().login())
                    ? "extraLogins"
                    : "login";
            return Decision.refuse(new Refusal(
                    ErrorCode.FORBIDDEN,
                    "Only the root key or the admin scope * may change '" + field + "'. Send it as it is.",
                    field,
                    null));
        }
        return current != null && current.space().equals(action.file())
                ? Decision.accept()
                : Decision.accept(new Change.SpaceConfigured(action.file()));
    }

    @Override
    public Decision changeSigningKeys(Action.ChangeSigningKeys action) {
        return SigningKeyRules.decide(ledger, chain, action, now);
    }

    @Override
    public Decision createKey(Action.CreateKey action) {
        OwnerSettings owner = ledger.owner(chain).settings();
        ChainHead head = ledger.head(chain);
        CreationPolicy policy = action.policy();
        Refusal off = owner.refusalIfOff(policy.ownersEnabledByDefault());
        boolean untouched = owner.enabled() == null && !owner.isOffByOwner();
        boolean switchesOn =
                off != null && action.enablesOwner() && (untouched || Boolean.TRUE.equals(action.alwaysEnablesOwner()));
        if (ledger.key(chain.space(), action.keyId()) != null) {
            return Decision.refuse(ErrorCode.CONFLICT, "A key with that id exists. Retry.");
        }
        if (CreditRules.isMeteredKey(ledger, chain, actor)) {
            return Decision.refuse(
                    ErrorCode.FORBIDDEN, "A key with credits of its own cannot create keys. Log in to create one.");
        }
        if (off != null && !switchesOn) {
            return Decision.refuse(off);
        }
        if (head.liveKeys() >= policy.maxKeysOf(owner)) {
            return Decision.refuse(
                    ErrorCode.KEY_LIMIT_REACHED, keyLimit(policy.maxKeysOf(owner)) + " Revoke one first.");
        }
        Integer perHour = policy.maxCreatedPerHour();
        if (perHour != null && head.created() >= perHour) {
            Instant freeAt =
                    ledger.creationTime(chain, head.created() - perHour + 1).plus(CREATION_WINDOW);
            if (now.isBefore(freeAt)) {
                return tooSoon(
                        ErrorCode.CREATION_RATE_LIMITED,
                        "An owner may create at most " + perHour + " keys an hour.",
                        freeAt);
            }
        }
        Change created = new Change.KeyCreated(
                action.keyId(), action.digest(), action.prefix(), action.settings(), action.selfServed());
        if (switchesOn) {
            SettingsChange on = ownerChange(owner, Json.object().put("enabled", true));
            return Decision.accept(new Change.OwnerUpdated(on.changes(), on.previous()), created);
        }
        return action.credits() == null
                ? Decision.accept(created)
                : Decision.accept(created, new Change.CreditsSet(action.keyId(), action.credits()));
    }

    @Override
    public Decision updateKey(Action.UpdateKey action) {
        return withLiveKey(action.keyId(), action.ifVersion(), key -> {
            SettingsChange change = SettingsChange.of(key.settings(), action.patch());
            Boolean selfServed = (key.selfServed() && change.changes().has("scopes")) ? action.staysSelfServed() : null;
            return update(
                    change, new Change.KeyUpdated(key.id(), change.changes(), change.previous(), selfServed, null));
        });
    }

    @Override
    public Decision rotateKey(Action.RotateKey action) {
        Instant graceEndsAt = action.graceSeconds() == 0 ? null : now.plusSeconds(action.graceSeconds());
        return withLiveKey(action.keyId(), action.ifVersion(), key -> {
            if (RecentRotations.bind(actor)) {
                // The space's default lies in another partition. The api node has held an unset switch against it.
                Refusal off = ledger.owner(chain).settings().refusalIfOff(true);
                if (off != null) {
                    return Decision.refuse(off);
                }
                Instant freeAt = ledger.rotations(chain).freeAt();
                if (now.isBefore(freeAt)) {
                    return tooSoon(
                            ErrorCode.RATE_LIMITED,
                            "An owner may rotate at most " + RecentRotations.MAX_PER_HOUR
                                    + " times an hour. Revoking has no such limit.",
                            freeAt);
                }
            }
            if (key.statusAt(now) == KeyStatus.EXPIRED) {
                return Decision.refuse(
                        ErrorCode.CONFLICT,
                        "The key has expired, so a new secret would not work. An administrator must extend it first, with a later 'expiresAt'. Or create a new key.");
            }
            return Decision.accept(new Change.KeyRotated(key.id(), action.digest(), action.prefix(), graceEndsAt));
        });
    }

    @Override
    public Decision revokeKey(Action.RevokeKey action) {
        return withKey(
                action.keyId(),
                action.ifVersion(),
                key -> key.isRevoked()
                        ? Decision.accept()
                        : Decision.accept(new Change.KeyRevoked(key.id(), action.reason())));
    }

    @Override
    public Decision noteExpiry(Action.NoteExpiry action) {
        return withKey(action.keyId(), null, key -> NoticeRules.noteExpiry(key, action, now));
    }

    @Override
    public Decision noteQuota(Action.NoteQuota action) {
        Change.QuotaReached reached = action.reached();
        Decision decision =
                SpendingNotices.isNew(ledger, chain, reached) ? Decision.accept(reached) : Decision.accept();
        return reached.keyId() == null ? decision : withKey(reached.keyId(), null, key -> decision);
    }

    @Override
    public Decision noteLowCredits(Action.NoteLowCredits action) {
        Change low = SpendingNotices.due(ledger, chain, action);
        Decision decision = low == null ? Decision.accept() : Decision.accept(low);
        return action.keyId() == null ? decision : withKey(action.keyId(), null, key -> decision);
    }

    @Override
    public Decision disableIdleKey(Action.DisableIdleKey action) {
        return withKey(action.keyId(), null, key -> NoticeRules.disableIdle(key, action, now));
    }

    @Override
    public Decision reportLeak(Action.ReportLeak action) {
        return withKey(action.keyId(), null, key -> NoticeRules.reportLeak(key, action, now));
    }

    @Override
    public Decision updateOwner(Action.UpdateOwner action) {
        Owner owner = ledger.owner(chain);
        if (isStale(action.ifVersion(), owner.version())) {
            return stale("owner");
        }
        SettingsChange change = ownerChange(owner.settings(), action.patch());
        return update(change, new Change.OwnerUpdated(change.changes(), change.previous()));
    }

    @Override
    public Decision revokeOwnerKeys(Action.RevokeOwnerKeys action) {
        long live = ledger.head(chain).liveKeys();
        return live == 0 ? Decision.accept() : Decision.accept(new Change.OwnerKeysRevoked(live, action.reason()));
    }

    @Override
    public Decision createWebhook(Action.CreateWebhook action) {
        return new WebhookRules(ledger, chain).create(action);
    }

    @Override
    public Decision updateWebhook(Action.UpdateWebhook action) {
        return new WebhookRules(ledger, chain).update(action);
    }

    @Override
    public Decision rotateWebhook(Action.RotateWebhook action) {
        return new WebhookRules(ledger, chain).rotate(action, now);
    }

    @Override
    public Decision replayWebhook(Action.ReplayWebhook action) {
        return new WebhookRules(ledger, chain).replay(action);
    }

    @Override
    public Decision resealWebhook(Action.ResealWebhook action) {
        return new WebhookRules(ledger, chain).reseal(action);
    }

    @Override
    public Decision deleteWebhook(Action.DeleteWebhook action) {
        return new WebhookRules(ledger, chain).delete(action);
    }

    @Override
    public Decision changeCredits(Action.ChangeCredits action) {
        Decision decision = CreditRules.decide(ledger.credits(chain, action.keyId()), action);
        return action.keyId() == null ? decision : withLiveKey(action.keyId(), null, key -> decision);
    }

    @Override
    public Decision claimDigests(Action.ClaimDigests action) {
        return chain.owner() == null
                ? Decision.accept()
                : Decision.refuse(ErrorCode.INVALID_REQUEST, "Digests are claimed on the chain of a space.");
    }

    /** Each row is decided by itself, in {@link ImportRule}. */
    @Override
    public Decision importKeys(Action.ImportKeys action) {
        return Decision.accept();
    }

    @Override
    public Decision recall(Action.Recall action) {
        return Decision.refuse(action.otherwise());
    }

    @Override
    public Decision remember(Action.Remember action) {
        return Decision.accept();
    }

    @Override
    public Decision raiseLevel(Action.RaiseLevel action) {
        InstallationLevel wanted = action.level();
        if (!chain.equals(InstallationLevel.CHAIN)) {
            return Decision.refuse(ErrorCode.INVALID_REQUEST, "The level is raised on the chain of the space _admin.");
        }
        return InstallationLevel.numberOf(ledger.level()) >= wanted.formatLevel()
                ? Decision.accept()
                : Decision.accept(new Change.InstallationUpgraded(wanted.formatLevel(), wanted.addressSalt()));
    }

    static String keyLimit(int maxKeys) {
        return String.format(Locale.ROOT, "An owner may have at most %,d keys.", maxKeys);
    }

    /** An administrator's "on" also lifts the owner's own switch, which the owner may no longer be able to reach. */
    private static SettingsChange ownerChange(OwnerSettings settings, ObjectNode patch) {
        boolean switchesOn = patch.path("enabled").asBoolean(false);
        return SettingsChange.of(settings, switchesOn ? patch.deepCopy().putNull(OwnerSettings.OWN_SWITCH) : patch);
    }

    private Decision tooSoon(ErrorCode code, String limit, Instant freeAt) {
        long seconds = (Duration.between(now, freeAt).toMillis() + 999) / 1000;
        return Decision.refuse(
                Refusal.of(code, limit + " Retry in " + seconds + " seconds.").retryAfter(seconds));
    }

    private Decision withKey(KeyId id, @Nullable Long ifVersion, Function<Key, Decision> rule) {
        Key key = ledger.key(chain.space(), id);
        if (key == null || !key.owner().equals(chain.owner())) {
            return Decision.refuse(Refusal.noSuchKey());
        }
        return isStale(ifVersion, key.version()) ? stale("key") : rule.apply(key);
    }

    private Decision withLiveKey(KeyId id, @Nullable Long ifVersion, Function<Key, Decision> rule) {
        return withKey(
                id,
                ifVersion,
                key -> key.isRevoked()
                        ? Decision.refuse(
                                ErrorCode.KEY_REVOKED, "The key is revoked, which is final. Create a new one.")
                        : rule.apply(key));
    }

    private static Decision update(SettingsChange change, Change updated) {
        return change.refusal()
                .map(Decision::refuse)
                .orElseGet(() -> change.changes().isEmpty() ? Decision.accept() : Decision.accept(updated));
    }

    static boolean isStale(@Nullable Long expected, long version) {
        return expected != null && expected != version;
    }

    static Decision stale(String what) {
        return Decision.refuse(
                ErrorCode.PRECONDITION_FAILED,
                "The " + what + " does not have the ETag in If-Match. Get it again, and retry with its new ETag.");
    }
}

package dev.keyward.schemas.commands;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.FormatVersions;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.codec.Versioned;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.LeakSource;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyNotices;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.LeakAction;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.tokens.SigningKeyPair;
import dev.keyward.schemas.tokens.SigningKeys;
import dev.keyward.schemas.webhooks.HistoryPosition;
import dev.keyward.schemas.webhooks.WebhookSettings;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link Command} asks for. Where {@code ifVersion} is set, the target must have that version. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Action.ConfigureSpace.class, name = "configure-space"),
    @JsonSubTypes.Type(value = Action.ChangeSigningKeys.class, name = "change-signing-keys"),
    @JsonSubTypes.Type(value = Action.CreateKey.class, name = "create-key"),
    @JsonSubTypes.Type(value = Action.UpdateKey.class, name = "update-key"),
    @JsonSubTypes.Type(value = Action.RotateKey.class, name = "rotate-key"),
    @JsonSubTypes.Type(value = Action.RevokeKey.class, name = "revoke-key"),
    @JsonSubTypes.Type(value = Action.NoteExpiry.class, name = "note-expiry"),
    @JsonSubTypes.Type(value = Action.NoteQuota.class, name = "note-quota"),
    @JsonSubTypes.Type(value = Action.NoteLowCredits.class, name = "note-low-credits"),
    @JsonSubTypes.Type(value = Action.DisableIdleKey.class, name = "disable-idle-key"),
    @JsonSubTypes.Type(value = Action.ReportLeak.class, name = "report-leak"),
    @JsonSubTypes.Type(value = Action.CreateWebhook.class, name = "create-webhook"),
    @JsonSubTypes.Type(value = Action.UpdateWebhook.class, name = "update-webhook"),
    @JsonSubTypes.Type(value = Action.RotateWebhook.class, name = "rotate-webhook"),
    @JsonSubTypes.Type(value = Action.ReplayWebhook.class, name = "replay-webhook"),
    @JsonSubTypes.Type(value = Action.ResealWebhook.class, name = "reseal-webhook"),
    @JsonSubTypes.Type(value = Action.DeleteWebhook.class, name = "delete-webhook"),
    @JsonSubTypes.Type(value = Action.UpdateOwner.class, name = "update-owner"),
    @JsonSubTypes.Type(value = Action.RevokeOwnerKeys.class, name = "revoke-owner-keys"),
    @JsonSubTypes.Type(value = Action.ClaimDigests.class, name = "claim-digests"),
    @JsonSubTypes.Type(value = Action.ImportKeys.class, name = "import-keys"),
    @JsonSubTypes.Type(value = Action.ChangeCredits.class, name = "change-credits"),
    @JsonSubTypes.Type(value = Action.Recall.class, name = "recall"),
    @JsonSubTypes.Type(value = Action.Remember.class, name = "remember"),
    @JsonSubTypes.Type(value = Action.RaiseLevel.class, name = "raise-level")
})
public sealed interface Action extends Versioned {

    <R> R accept(Visitor<R> visitor);

    /** An action on one webhook, on the chain of its space. */
    sealed interface OfWebhook extends Action {
        String webhookId();
    }

    /** An action on one key. */
    sealed interface OfKey extends Action {
        KeyId keyId();
    }

    /** Replaces a space's file. A space that does not exist has version 0. */
    record ConfigureSpace(
            Space file, boolean mayChangeLogin, @Nullable Long ifVersion) implements Action {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.configureSpace(this);
        }
    }

    /**
     * Changes the keys that sign a space's access tokens.
     *
     * @param keys to create: the current key and the next. To rotate: a new next key, or two that replace both. To reseal:
     *     keys that the space has, sealed anew
     */
    @Since(2)
    record ChangeSigningKeys(SigningKeys.Cause cause, List<SigningKeyPair> keys) implements Action {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.changeSigningKeys(this);
        }
    }

    /**
     * Makes a key.
     *
     * @param enablesOwner first switches the owner on, unless someone has set its switch
     * @param alwaysEnablesOwner true if it does so whoever has switched it off
     * @param credits the key's own balance, if it starts with one
     */
    record CreateKey(
            KeyId keyId,
            Digest digest,
            String prefix,
            KeySettings settings,
            CreationPolicy policy,
            boolean selfServed,
            boolean enablesOwner,
            @Since(2) @Nullable Boolean alwaysEnablesOwner,
            @Since(2) @Nullable Long credits)
            implements OfKey {
        public CreateKey(
                KeyId keyId,
                Digest digest,
                String prefix,
                KeySettings settings,
                CreationPolicy policy,
                boolean selfServed,
                boolean enablesOwner,
                @Nullable Boolean alwaysEnablesOwner) {
            this(keyId, digest, prefix, settings, policy, selfServed, enablesOwner, alwaysEnablesOwner, null);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.createKey(this);
        }
    }

    /**
     * Applies a merge patch to a key's settings.
     *
     * @param staysSelfServed true if new scopes leave a self-served key so, and do not make it an administrator's
     */
    record UpdateKey(
            KeyId keyId,
            ObjectNode patch,
            @Nullable Long ifVersion,
            @Since(2) @Nullable Boolean staysSelfServed) implements OfKey {
        @Override
        public int formatVersion() {
            return Math.max(FormatVersions.ofParts(this), FormatVersions.ofPatch(patch, KeySettings.class));
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.updateKey(this);
        }
    }

    record RotateKey(
            KeyId keyId,
            Digest digest,
            String prefix,
            long graceSeconds,
            @Nullable Long ifVersion) implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.rotateKey(this);
        }
    }

    record RevokeKey(
            KeyId keyId, @Nullable String reason, @Nullable Long ifVersion) implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.revokeKey(this);
        }
    }

    /** Gives the notices of an expiry up to this one, unless they were given or the key no longer has that expiry. */
    @Since(2)
    record NoteExpiry(KeyId keyId, Instant expiresAt, KeyNotices.Expiry notice) implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.noteExpiry(this);
        }
    }

    /** Adds this event, unless the history has it for that window or a later one. */
    @Since(2)
    record NoteQuota(Change.QuotaReached reached) implements Action {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.noteQuota(this);
        }
    }

    /**
     * Tells that a balance is below a mark, if it is and that has not been told.
     *
     * @param keyId null for the owner's balance
     * @param spent at least this much. The registry holds it against the grants, so a top-up meanwhile counts
     */
    @Since(2)
    record NoteLowCredits(@Nullable KeyId keyId, Spent spent, long below) implements Action {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.noteLowCredits(this);
        }
    }

    /** Disables a key that has gone unused for so many days, unless it has changed since it had this version. */
    @Since(2)
    record DisableIdleKey(KeyId keyId, long version, int days) implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.disableIdleKey(this);
        }
    }

    /** Acts on a leaked secret, unless that was done or the key no longer has it. */
    @Since(2)
    record ReportLeak(
            KeyId keyId,
            Digest digest,
            LeakAction action,
            LeakSource source,
            @Nullable String url) implements OfKey {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.reportLeak(this);
        }
    }

    @Since(2)
    record CreateWebhook(String webhookId, WebhookSettings settings, String sealedSecret, HistoryPosition startPosition)
            implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.createWebhook(this);
        }
    }

    /** Applies a merge patch to a webhook's settings. Keyward gives a {@code reason} when it switches one off. */
    @Since(2)
    record UpdateWebhook(
            String webhookId,
            ObjectNode patch,
            @Nullable String reason,
            @Nullable Long ifVersion) implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.updateWebhook(this);
        }
    }

    @Since(2)
    record RotateWebhook(
            String webhookId, String sealedSecret, @Nullable Long ifVersion) implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.rotateWebhook(this);
        }
    }

    @Since(2)
    record ReplayWebhook(
            String webhookId, Instant from, @Nullable Long ifVersion) implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.replayWebhook(this);
        }
    }

    /** Puts the same secrets, under a new sealing key, in place of {@code replaces}. It does nothing if that has changed. */
    @Since(2)
    record ResealWebhook(
            String webhookId,
            String replaces,
            String sealedSecret,
            @Nullable String sealedPreviousSecret) implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.resealWebhook(this);
        }
    }

    @Since(2)
    record DeleteWebhook(String webhookId, @Nullable Long ifVersion) implements OfWebhook {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.deleteWebhook(this);
        }
    }

    /** Applies a merge patch to an owner's settings. */
    record UpdateOwner(ObjectNode patch, @Nullable Long ifVersion) implements Action {
        @Override
        public int formatVersion() {
            return Math.max(FormatVersions.ofParts(this), FormatVersions.ofPatch(patch, OwnerSettings.class));
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.updateOwner(this);
        }
    }

    record RevokeOwnerKeys(@Nullable String reason) implements Action {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.revokeOwnerKeys(this);
        }
    }

    /**
     * Adds to a balance, sets it or, with neither amount, removes it.
     *
     * @param keyId null for the owner's balance
     * @param spent as far as the sender knows. It serves only to answer with the balance, and a repeat with the same
     */
    @Since(2)
    record ChangeCredits(
            @Nullable KeyId keyId,
            @Nullable Long add,
            @Nullable Long set,
            Spent spent) implements Action {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.changeCredits(this);
        }
    }

    /** The first step of an import, on the chain of the space. Each digest goes to whoever claims it first, for good. */
    record ClaimDigests(List<DigestClaim> claims) implements Action {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.claimDigests(this);
        }
    }

    /** The second step. The owners may differ, but their chains lie in the partition of the command's. */
    record ImportKeys(List<ImportRow> rows) implements Action {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.importKeys(this);
        }
    }

    /**
     * Only asks for the answer kept under the idempotency key, and is refused as given if there is none. It serves a
     * repeat that has since become invalid, as when its expiry has passed.
     */
    record Recall(Refusal otherwise) implements Action {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.recall(this);
        }
    }

    /**
     * Changes nothing, but is kept under its idempotency key, so that exactly one sender learns that it was first.
     *
     * @param listsRegistries true asks for a {@link Result.RegistriesResult}. The question rides on this action because a
     *     registry of the first level answers it, and without the list. To an action that it does not know, it is silent
     */
    record Remember(@Nullable Boolean listsRegistries) implements Action {
        public Remember() {
            this(null);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.remember(this);
        }
    }

    /** Raises the installation's format level, unless it is that high. The sender has found no older node. */
    record RaiseLevel(InstallationLevel level) implements Action {
        @Override
        public int formatVersion() {
            return level.formatLevel();
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.raiseLevel(this);
        }
    }

    /** Java 17 has no pattern switch: this keeps dispatch complete at compile time. */
    interface Visitor<R> {
        R configureSpace(ConfigureSpace action);

        R changeSigningKeys(ChangeSigningKeys action);

        R createKey(CreateKey action);

        R updateKey(UpdateKey action);

        R rotateKey(RotateKey action);

        R revokeKey(RevokeKey action);

        R noteExpiry(NoteExpiry action);

        R noteQuota(NoteQuota action);

        R noteLowCredits(NoteLowCredits action);

        R disableIdleKey(DisableIdleKey action);

        R reportLeak(ReportLeak action);

        R createWebhook(CreateWebhook action);

        R updateWebhook(UpdateWebhook action);

        R rotateWebhook(RotateWebhook action);

        R replayWebhook(ReplayWebhook action);

        R resealWebhook(ResealWebhook action);

        R deleteWebhook(DeleteWebhook action);

        R updateOwner(UpdateOwner action);

        R revokeOwnerKeys(RevokeOwnerKeys action);

        R changeCredits(ChangeCredits action);

        R claimDigests(ClaimDigests action);

        R importKeys(ImportKeys action);

        R recall(Recall action);

        R remember(Remember action);

        R raiseLevel(RaiseLevel action);
    }
}

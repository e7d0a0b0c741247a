package dev.keyward.schemas.commands;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.credits.Balance;
import dev.keyward.schemas.fleet.NodeLevel;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.webhooks.Webhook;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an accepted command left behind. Its kind follows from the {@link Action}. */
public sealed interface Result {

    /** Of an action on one key. {@code liveKeys} counts its owner's keys that are not revoked. */
    record KeyResult(Key key, long liveKeys) implements Result {
        @Override
        public Stored stored() {
            return new Stored(key, null, null, liveKeys, 0, null, null, null, null, null);
        }
    }

    /** Of any other action on an owner. {@code revokedKeys} counts the keys that it revoked in one step. */
    record OwnerResult(Owner owner, long liveKeys, long revokedKeys) implements Result {
        @Override
        public Stored stored() {
            return new Stored(null, owner, null, liveKeys, revokedKeys, null, null, null, null, null);
        }
    }

    record SpaceResult(ConfiguredSpace space) implements Result {
        @Override
        public Stored stored() {
            return new Stored(null, null, space, 0, 0, null, null, null, null, null);
        }
    }

    /** Of an action on a webhook, other than its deletion. */
    @Since(2)
    record WebhookResult(Webhook webhook) implements Result {
        @Override
        public Stored stored() {
            return new Stored(null, null, null, 0, 0, null, null, null, webhook, null);
        }
    }

    /** For each claim that was made, the one that holds. */
    record ClaimsResult(List<DigestClaim> claims) implements Result {
        @Override
        public Stored stored() {
            return new Stored(null, null, null, 0, 0, claims, null, null, null, null);
        }
    }

    /** For each row of an import, what became of it. */
    record ImportResult(List<ImportRow.Outcome> outcomes) implements Result {
        @Override
        public Stored stored() {
            return new Stored(null, null, null, 0, 0, null, outcomes, null, null, null);
        }
    }

    /** Every member of the registries' group. */
    record RegistriesResult(List<NodeLevel> registries) implements Result {
        @Override
        public Stored stored() {
            return new Stored(null, null, null, 0, 0, null, null, registries, null, null);
        }
    }

    /** Of a change to a balance. */
    record CreditsResult(Balance credits) implements Result {
        @Override
        public Stored stored() {
            return new Stored(null, null, null, 0, 0, null, null, null, null, credits);
        }
    }

    /** Of an action on the chain of a space that does not exist, or of a deletion. */
    record NoResult() implements Result {
        @Override
        public Stored stored() {
            return new Stored(null, null, null, 0, 0, null, null, null, null, null);
        }
    }

    /** The form in topics and stores, which has no tag: the part that is set tells the kind. */
    record Stored(
            @Nullable Key key,
            @Nullable Owner owner,
            @Nullable ConfiguredSpace space,
            long liveKeys,
            long revokedKeys,
            @Nullable List<DigestClaim> claims,
            @Nullable List<ImportRow.Outcome> imports,
            @Nullable List<NodeLevel> registries,
            @Since(2) @Nullable Webhook webhook,
            @Since(2) @Nullable Balance credits) {}

    @JsonValue
    Stored stored();

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Result of(Stored stored) {
        if (stored.key() != null) {
            return new KeyResult(stored.key(), stored.liveKeys());
        } else if (stored.owner() != null) {
            return new OwnerResult(stored.owner(), stored.liveKeys(), stored.revokedKeys());
        } else if (stored.space() != null) {
            return new SpaceResult(stored.space());
        } else if (stored.webhook() != null) {
            return new WebhookResult(stored.webhook());
        } else if (stored.claims() != null) {
            return new ClaimsResult(stored.claims());
        } else if (stored.imports() != null) {
            return new ImportResult(stored.imports());
        } else if (stored.credits() != null) {
            return new CreditsResult(stored.credits());
        }
        return stored.registries() != null ? new RegistriesResult(stored.registries()) : new NoResult();
    }
}

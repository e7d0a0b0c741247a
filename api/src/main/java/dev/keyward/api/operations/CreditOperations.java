package dev.keyward.api.operations;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.User;
import dev.keyward.api.calls.Call;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.credits.Balance;
import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.credits.Grant;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.OwnerInput;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.credits.Credits;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The balances of owners and keys. */
public final class CreditOperations {
    /** Whose balance a call is about. */
    public record Holder(
            String space, @Nullable String owner, @Nullable KeyId keyId) {
        public static Holder owner(String space, String owner) {
            return new Holder(space, owner, null);
        }

        public static Holder key(String space, KeyId id) {
            return new Holder(space, null, id);
        }
    }

    private final Lookups reads;
    private final WritePath writes;

    CreditOperations(Lookups reads, WritePath writes) {
        this.reads = reads;
        this.writes = writes;
    }

    public Balance get(Call<Admin> call, Holder holder) throws InterruptedException {
        call.caller().require(AdminRight.READ, holder.space());
        var unused = reads.space(call, holder.space());
        return new Balance(balance(reads, call, chain(holder), holder.keyId()));
    }

    public Confirmed<Balance> grant(Call<Admin> call, Holder holder, Grant grant) throws InterruptedException {
        return change(call, holder, grant.add(), grant.set());
    }

    /** Ends the metering. */
    public Confirmed<Balance> remove(Call<Admin> call, Holder holder) throws InterruptedException {
        return change(call, holder, null, null);
    }

    /** The balances of those of an end user's keys that have their own. */
    public Map<KeyId, Long> ofOwnKeys(Call<User> call, List<KeyId> keys) {
        Map<KeyId, Long> balances = new HashMap<>();
        keys.forEach(key -> balances.compute(
                key, (id, none) -> balance(reads, call, call.caller().chain(), id)));
        return balances;
    }

    /** By the grants that this node has read and the spending that its verifier has. Null if there is none. */
    static @Nullable Long balance(Lookups reads, Call<?> call, ChainId chain, @Nullable KeyId keyId) {
        CreditAccount account = reads.model().ledger().credits(chain, keyId);
        if (!account.hasBalance()) {
            return null;
        }
        Credits credits = reads.verifier().credits();
        if (!credits.isCurrent()) {
            call.notes().markStale();
        }
        return account.balanceAfter(credits.spent(account.id()));
    }

    /** To be called before any write that may open a balance. */
    static void prepare(Lookups reads, String space) {
        if (space.equals(Space.ADMIN)) {
            throw Refusal.invalid(
                            "credits",
                            "cannot be used in the space _admin, where running out would lock administrators out.")
                    .exception();
        }
        reads.verifier().credits().requireTopics();
    }

    private Confirmed<Balance> change(Call<Admin> call, Holder holder, @Nullable Long add, @Nullable Long set)
            throws InterruptedException {
        call.caller().require(AdminRight.WRITE, holder.space());
        var unused = reads.spaceToWrite(holder.space());
        ChainId chain = chain(holder);
        if (call.ifMatch().version() != null) {
            throw Refusal.invalid("If-Match", "cannot be used: a balance changes with every check, and has no ETag.")
                    .exception();
        }
        boolean opens = add != null || set != null;
        if (opens) {
            prepare(reads, holder.space());
        } else {
            reads.model().requireCaughtUp();
        }
        // Removing what is not there must not raise the format level.
        boolean isNeedless =
                !opens && reads.model().ledger().credits(chain, holder.keyId()).version() == 0;
        Spent spent = add == null
                ? Spent.NOTHING
                : reads.verifier().credits().spent(AccountId.of(chain.space(), chain.requireOwner(), holder.keyId()));
        WritePath.Written written = writes.write(
                call,
                chain,
                WritePath.Kept.NOTHING,
                () -> isNeedless ? new Action.Remember() : new Action.ChangeCredits(holder.keyId(), add, set, spent));
        return written.answer(
                written.result() instanceof Result.CreditsResult result ? result.credits() : new Balance(null));
    }

    private ChainId chain(Holder holder) throws InterruptedException {
        return new ChainId(
                holder.space(),
                holder.keyId() != null
                        ? reads.keyToWrite(holder.space(), holder.keyId()).owner()
                        : OwnerInput.name(InputValue.of("owner", requireNonNull(holder.owner()))));
    }
}

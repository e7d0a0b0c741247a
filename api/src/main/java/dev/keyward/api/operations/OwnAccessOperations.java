package dev.keyward.api.operations;

import dev.keyward.api.access.User;
import dev.keyward.api.calls.Call;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.credits.CreditsLeft;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.selfservice.OwnAccess;
import dev.keyward.schemas.selfservice.OwnSwitch;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.List;

/** An end user's view of their owner's API access, and the owner's own switch. */
public final class OwnAccessOperations {
    private final Lookups reads;
    private final WritePath writes;

    OwnAccessOperations(Lookups reads, WritePath writes) {
        this.reads = reads;
        this.writes = writes;
    }

    public OwnAccess get(Call<User> call) throws InterruptedException {
        reads.catchUp(call);
        return answer(call, reads.model().ledger().owner(call.caller().chain()));
    }

    /** The command names only the owner's switch, so it cannot undo an administrator's, whichever comes first. */
    public OwnAccess set(Call<User> call, OwnSwitch wanted) throws InterruptedException {
        User user = call.caller();
        requireMaySwitch(user);
        if (wanted.enabled()) {
            reads.model().requireCaughtUp();
        }
        WritePath.Written written = writes.write(call, user.chain(), WritePath.Kept.NOTHING, () -> {
            if (wanted.enabled() && !isAllowed(reads.model().ledger().owner(user.chain()), user.space())) {
                throw Refusal.ownerDisabled().exception();
            }
            Boolean off = wanted.enabled() ? null : true;
            return new Action.UpdateOwner(
                    Json.object().put(OwnerSettings.OWN_SWITCH, off),
                    call.ifMatch().version());
        });
        return answer(call, written.result(Result.OwnerResult.class).owner());
    }

    public static void requireMaySwitch(User user) {
        if (user.key() != null) {
            throw new RefusedException(
                    ErrorCode.FORBIDDEN, "A key cannot switch its owner's API access. Log in, or use the key page.");
        }
        if (!user.space().selfService().hasOwnerSwitch()) {
            throw new RefusedException(
                    ErrorCode.FORBIDDEN,
                    "Only an administrator can switch API access here: the space has no selfService.ownerSwitch.");
        }
    }

    private OwnAccess answer(Call<User> call, Owner owner) {
        Space space = call.caller().space();
        OwnerSettings settings = owner.settings();
        call.notes().tag(owner.version());
        return new OwnAccess(
                owner.name(),
                settings.enabledOr(space.owners().enabledByDefault()),
                space.selfService().hasOwnerSwitch() && isAllowed(owner, space),
                space.planOf(settings.plan()),
                settings.optedIn(),
                limitsLeft(reads, owner.space(), owner.name()),
                CreditsLeft.of(
                        CreditOperations.balance(reads, call, call.caller().chain(), null)));
    }

    static List<OwnAccess.LimitLeft> limitsLeft(Lookups reads, String space, String owner) {
        return reads.verifier().limitsOf(space, owner).entrySet().stream()
                .map(each -> new OwnAccess.LimitLeft(
                        each.getKey(),
                        each.getValue().remaining(),
                        Instant.ofEpochSecond(each.getValue().resetEpochSeconds())))
                .toList();
    }

    private static boolean isAllowed(Owner owner, Space space) {
        return owner.settings().isAllowedOr(space.owners().enabledByDefault());
    }
}

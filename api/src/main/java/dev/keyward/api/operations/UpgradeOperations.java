package dev.keyward.api.operations;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.RegistryList;
import dev.keyward.schemas.answers.UpgradeStatus;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.fleet.NodeLevel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reading and raising the installation's format level. */
public final class UpgradeOperations {
    private final Lookups reads;
    private final WritePath writes;
    private final FormatUpgrade upgrade;

    UpgradeOperations(Lookups reads, WritePath writes, FormatUpgrade upgrade) {
        this.reads = reads;
        this.writes = writes;
        this.upgrade = upgrade;
    }

    public UpgradeStatus status(Call<Admin> call) throws InterruptedException {
        call.caller().require(AdminRight.READ, null);
        reads.catchUp(call);
        return UpgradeStatus.of(upgrade.level(), olderNodes(call));
    }

    /** Registries announce nothing, so one of them is asked. An answer also shows that commands get decided. */
    public RegistryList registries(Call<Admin> call) throws InterruptedException {
        call.caller().require(AdminRight.READ, null);
        try {
            return new RegistryList(upgrade.registries(call.origin()).stream()
                    .map(node -> new RegistryList.Registry(node.id(), node.formatLevel()))
                    .toList());
        } catch (RefusedException e) {
            if (e.refusal().code() != ErrorCode.OUTCOME_UNKNOWN) {
                throw e;
            }
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE, "No registry answered, so writes fail. Start one, or read its log.");
        }
    }

    public Confirmed<UpgradeStatus> finish(Call<Admin> call) throws InterruptedException {
        call.caller().require(AdminRight.EVERYTHING, null);
        if (call.caller().actor().kind() != Actor.Kind.ROOT) {
            throw new RefusedException(ErrorCode.FORBIDDEN, "Only the root key can finish an upgrade.");
        }
        var unused = upgrade.raiseTo(FormatLevel.NEWEST, call.origin());
        return new Confirmed<>(UpgradeStatus.of(FormatLevel.NEWEST, List.of()), writes.confirmAll(call.origin()));
    }

    private @Nullable List<NodeLevel> olderNodes(Call<Admin> call) throws InterruptedException {
        try {
            return upgrade.nodesBelow(FormatLevel.NEWEST, call.origin());
        } catch (RefusedException outage) {
            call.notes().markStale();
            return null;
        }
    }
}

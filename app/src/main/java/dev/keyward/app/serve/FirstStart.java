package dev.keyward.app.serve;

import dev.keyward.api.operations.FormatUpgrade;
import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.fleet.Fleet;
import java.time.Instant;

/** Gives a new installation the newest format level, and the spaces {@code default} and {@code _admin}. */
final class FirstStart {
    private FirstStart() {}

    /** Tries once, and says whether it is all there. Of several api nodes that try, one succeeds. */
    static boolean ensure(CommandClient commands, ReadModel reads, Fleet fleet) throws InterruptedException {
        try {
            if (reads.spaces().isEmpty()) {
                raiseLevel(new FormatUpgrade(commands, reads, fleet));
            }
            for (Space space : Space.builtIn()) {
                if (reads.space(space.id()) == null) {
                    var unused = commands.execute(
                            ChainId.ofSpace(space.id()), origin(), null, new Action.ConfigureSpace(space, true, 0L));
                    reads.requireCaughtUp();
                }
            }
        } catch (RefusedException noRegistryYet) {
            return false;
        }
        return Space.builtIn().stream().allMatch(space -> reads.space(space.id()) != null);
    }

    /** Beside an older node it starts at the first level, as an upgraded one would. */
    private static void raiseLevel(FormatUpgrade upgrade) throws InterruptedException {
        try {
            var unused = upgrade.raiseTo(FormatLevel.NEWEST, origin());
        } catch (RefusedException e) {
            if (e.refusal().code() != ErrorCode.UPGRADE_PENDING) {
                throw e;
            }
        }
    }

    private static RequestOrigin origin() {
        return new RequestOrigin(Actor.SYSTEM, "req_" + Base32.random(20), Instant.now());
    }
}

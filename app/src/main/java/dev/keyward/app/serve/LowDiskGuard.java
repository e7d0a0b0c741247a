package dev.keyward.app.serve;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.kafka.embedded.BrokerSupervisor;
import dev.keyward.kafka.embedded.DiskReserve;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.OwnerSettings;

/** Keeps the last room on the embedded broker's disk for the writes that end a key's access. */
record LowDiskGuard(DiskReserve disk, BrokerSupervisor broker) {
    private static final ObjectNode SWITCH_OFF = Json.object().put("enabled", false);
    private static final ObjectNode OWN_SWITCH_OFF = Json.object().put(OwnerSettings.OWN_SWITCH, true);

    /** Throws {@code UNAVAILABLE} if the disk has no room for this. */
    void admit(Action action) {
        if (takesNoWrite()) {
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE,
                    "The embedded broker's disk is full or failing, and nothing was done. Make room in the data dir, then retry.");
        }
        if (isShort() && !endsAccess(action)) {
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE,
                    "The embedded broker's disk is almost full, and nothing was done. Revoking and disabling still work. Make room in the data dir, then retry.");
        }
    }

    boolean isShort() {
        return disk.room() != DiskReserve.Room.ENOUGH;
    }

    boolean takesNoWrite() {
        return disk.room().compareTo(DiskReserve.Room.FULL) >= 0 || !broker.isRunning();
    }

    private static boolean endsAccess(Action action) {
        return action instanceof Action.RevokeKey
                || action instanceof Action.ReportLeak
                || action instanceof Action.RevokeOwnerKeys
                || (action instanceof Action.UpdateKey key && key.patch().equals(SWITCH_OFF))
                || (action instanceof Action.UpdateOwner owner
                        && (owner.patch().equals(SWITCH_OFF) || owner.patch().equals(OWN_SWITCH_OFF)))
                || (action instanceof Action.ConfigureSpace space
                        && !space.file().enabled());
    }
}

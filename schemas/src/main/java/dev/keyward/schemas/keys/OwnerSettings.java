package dev.keyward.schemas.keys;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an administrator can set on an owner, and the owner's own switch.
 *
 * @param enabled null until someone sets the switch; the space's default then applies
 * @param limits shared by all the owner's keys; null inherits the space's, empty is unlimited
 * @param optInScopes null if there are none
 * @param switchedOffByOwner true or null. It is kept apart from {@code enabled}, so that no owner can write that
 * @param plan null is the space's default
 * @param cycleDay the day on which its months start; null is the first
 */
public record OwnerSettings(
        @Nullable Boolean enabled,
        List<String> deniedScopes,
        @Nullable List<RateLimit> limits,
        ObjectNode meta,
        @Since(2) @Nullable List<String> optInScopes,
        @Since(2) @Nullable Boolean switchedOffByOwner,
        @Since(2) @Nullable String plan,
        @Since(2) @Nullable Integer cycleDay) {

    /** The name of the owner's own switch in a patch. */
    public static final String OWN_SWITCH = "switchedOffByOwner";

    /** With only the settings of the first format version. */
    public OwnerSettings(
            @Nullable Boolean enabled, List<String> deniedScopes, @Nullable List<RateLimit> limits, ObjectNode meta) {
        this(enabled, deniedScopes, limits, meta, null, null, null, null);
    }

    public static OwnerSettings untouched() {
        return new OwnerSettings(null, List.of(), null, Json.object());
    }

    public List<String> optedIn() {
        return optInScopes == null ? List.of() : optInScopes;
    }

    /** Whether both switches are on. */
    public boolean enabledOr(boolean enabledByDefault) {
        return !isOffByOwner() && isAllowedOr(enabledByDefault);
    }

    public boolean isOffByOwner() {
        return Boolean.TRUE.equals(switchedOffByOwner);
    }

    /** The refusal of what needs the owner to be on, naming who can switch it on; null if it is on. */
    public @Nullable Refusal refusalIfOff(boolean enabledByDefault) {
        if (!isAllowedOr(enabledByDefault)) {
            return Refusal.ownerDisabled();
        }
        return isOffByOwner()
                ? Refusal.of(
                        ErrorCode.OWNER_DISABLED, "The owner has switched its own API access off. Switch it on first.")
                : null;
    }

    /** Whether the administrators' switch is on. */
    public boolean isAllowedOr(boolean enabledByDefault) {
        return enabled == null ? enabledByDefault : enabled;
    }
}

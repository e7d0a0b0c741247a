package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Space;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An owner. What a server of release 0.1 leaves out reads as empty.
 *
 * @param enabled false if either an administrator or the owner has switched it off
 * @param switchedOffByOwner only its own switch keeps it off, so it can switch itself on
 * @param plan its own, or else the space's default
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record OwnerAnswer(
        String space,
        String owner,
        boolean enabled,
        @JsonSetter(nulls = Nulls.AS_EMPTY) boolean switchedOffByOwner,
        @Nullable String plan,
        @Nullable Integer cycleDay,
        List<String> deniedScopes,
        @JsonSetter(nulls = Nulls.AS_EMPTY) List<String> optInScopes,
        @Nullable List<RateLimit> limits,
        ObjectNode meta,
        long liveKeys) {

    public static OwnerAnswer of(Owner owner, long liveKeys, Space space) {
        OwnerSettings settings = owner.settings();
        return new OwnerAnswer(
                owner.space(),
                owner.name(),
                settings.enabledOr(space.owners().enabledByDefault()),
                settings.isOffByOwner() && settings.isAllowedOr(space.owners().enabledByDefault()),
                space.planOf(settings.plan()),
                settings.cycleDay(),
                settings.deniedScopes(),
                settings.optedIn(),
                settings.limits(),
                settings.meta(),
                liveKeys);
    }
}

package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Space;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An owner. {@code enabled} is in effect: the owner's own switch, or else the space's default. */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record OwnerAnswer(
        String space,
        String owner,
        boolean enabled,
        List<String> deniedScopes,
        @Nullable List<RateLimit> limits,
        ObjectNode meta,
        long liveKeys) {

    public static OwnerAnswer of(Owner owner, long liveKeys, Space space) {
        OwnerSettings settings = owner.settings();
        return new OwnerAnswer(
                owner.space(),
                owner.name(),
                settings.enabledOr(space.owners().enabledByDefault()),
                settings.deniedScopes(),
                settings.limits(),
                settings.meta(),
                liveKeys);
    }
}

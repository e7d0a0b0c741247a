package dev.keyward.schemas.commands;

import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The part of a space's file that deciding on a new key needs. It travels with the command: the space lies in another partition.
 *
 * @param maxKeys for an owner that has no plan of its own
 * @param maxKeysByPlan of the plans whose cap differs from that; null if there are none
 */
public record CreationPolicy(
        int maxKeys,
        @Nullable Integer maxCreatedPerHour,
        boolean ownersEnabledByDefault,
        @Since(2) @Nullable Map<String, Integer> maxKeysByPlan) {

    public static CreationPolicy of(Space space) {
        int usual = capUnder(space, space.planOf(null));
        Map<String, Integer> byPlan = new TreeMap<>();
        space.planNames().forEach(plan -> byPlan.put(plan, capUnder(space, plan)));
        byPlan.values().removeIf(cap -> cap == usual);
        return new CreationPolicy(
                usual,
                space.keys().maxCreatedPerHour(),
                space.owners().enabledByDefault(),
                byPlan.isEmpty() ? null : byPlan);
    }

    public int maxKeysOf(OwnerSettings owner) {
        return maxKeysByPlan == null || owner.plan() == null
                ? maxKeys
                : maxKeysByPlan.getOrDefault(owner.plan(), maxKeys);
    }

    private static int capUnder(Space space, @Nullable String plan) {
        return Objects.requireNonNullElse(space.maxKeysUnder(plan), SpaceFile.MAX_KEYS_PER_OWNER);
    }
}

package dev.keyward.verifier.replica;

import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.EffectiveScopes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan, made ready for checks.
 *
 * @param number its place among the space's plans, from 1; 0 for no plan, and for one that the space lacks
 * @param name null for an owner on no plan
 * @param scopes null is all
 * @param limits of an owner that has none of its own
 */
public record PlanPolicy(
        int number, @Nullable String name, @Nullable EffectiveScopes scopes, List<RateLimit> limits) {

    /** An owner was put on it just as the space dropped it. The two writes lie in different partitions. */
    public boolean isMissing() {
        return number == 0 && name != null;
    }
}

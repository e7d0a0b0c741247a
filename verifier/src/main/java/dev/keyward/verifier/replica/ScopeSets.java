package dev.keyward.verifier.replica;

import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.state.StateRecord;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the lists of scopes that keys hold, since most keys hold one of a few. A number stands for as long as the
 * process runs. Once there are too many lists, further ones get none, and are packed with each key.
 */
final class ScopeSets {
    static final int UNNUMBERED = 0;

    private static final int MAX_SETS = 8_192;
    private static final int MAX_SCOPES = 100_000;
    private static final int MAX_REMEMBERED_IN_EFFECT = 64;

    private record Holding(String space, List<String> scopes, boolean selfServed) {}

    /** {@code byPlan} has a place for each {@link PlanPolicy#number}. */
    private record Resolved(Object policyVersion, AtomicReferenceArray<EffectiveScopes> byPlan) {}

    private final Map<Holding, Integer> numbers = new ConcurrentHashMap<>();
    private final AtomicReferenceArray<ScopeSet> sets = new AtomicReferenceArray<>(MAX_SETS + 1);
    private int scopeCount;

    int numberOf(StateRecord.OfSecret key) {
        Holding holding = new Holding(key.space(), key.scopes(), key.selfServed());
        Integer number = numbers.get(holding);
        return number != null ? number : add(holding);
    }

    ScopeSet get(int number) {
        return sets.get(number);
    }

    private synchronized int add(Holding holding) {
        if (!numbers.containsKey(holding)
                && numbers.size() < MAX_SETS
                && scopeCount + holding.scopes().size() <= MAX_SCOPES) {
            scopeCount += holding.scopes().size();
            sets.set(numbers.size() + 1, new ScopeSet(holding.scopes(), holding.selfServed()));
            numbers.put(holding, numbers.size() + 1);
        }
        return numbers.getOrDefault(holding, UNNUMBERED);
    }

    /** The scopes that some keys of one space hold. */
    static final class ScopeSet {
        final List<String> held;
        private final boolean selfServed;
        private volatile @Nullable Resolved last;

        ScopeSet(List<String> held, boolean selfServed) {
            this.held = held;
            this.selfServed = selfServed;
        }

        EffectiveScopes inEffect(SpacePolicy policy, KnownOwner owner, PlanPolicy plan) {
            if (!owner.deniedScopes().isEmpty() || !owner.optInScopes().isEmpty()) {
                return policy.resolve(held, owner, selfServed, plan.scopes());
            }
            Resolved known = last;
            if (known == null || !known.policyVersion().equals(policy.version)) {
                known = new Resolved(policy.version, new AtomicReferenceArray<>(1 + policy.planCount()));
                last = known;
            }
            EffectiveScopes inEffect = known.byPlan().get(plan.number());
            if (inEffect == null) {
                inEffect = policy.resolve(held, owner, selfServed, plan.scopes());
                if (inEffect.names().size() <= MAX_REMEMBERED_IN_EFFECT) {
                    known.byPlan().set(plan.number(), inEffect);
                }
            }
            return inEffect;
        }

        EffectiveScopes beforePlan(SpacePolicy policy, KnownOwner owner) {
            return policy.resolve(held, owner, selfServed, null);
        }
    }
}

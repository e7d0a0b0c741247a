package dev.keyward.schemas.spaces;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What a key may do now, after wildcards, grants and its owner's denials. {@link ScopeRules} works it out. */
public final class EffectiveScopes {
    private final List<String> names;
    private final Set<String> lookup;
    private final List<String> patterns;
    private final List<String> denied;
    private final List<String> exceptions;

    EffectiveScopes(List<String> names, List<String> denied) {
        this.names = names;
        this.lookup = Set.copyOf(names);
        this.patterns = names.stream().filter(Scopes::isPattern).toList();
        this.denied = denied;
        this.exceptions = denied.stream()
                .filter(denial -> Scopes.anyCovers(patterns, denial))
                .toList();
    }

    /** The scopes in effect. They hold patterns only in a space that has no catalogue to expand them against. */
    public List<String> names() {
        return names;
    }

    /** The owner's denials that lie within a pattern of {@link #names}. Whoever is told those must be told these too. */
    public List<String> exceptions() {
        return exceptions;
    }

    /** What both these and a plan's allow. Of two scopes of which one takes in the other, that is the narrower. */
    public EffectiveScopes within(EffectiveScopes plan) {
        Stream<String> own = names.stream().filter(plan::takesIn);
        Stream<String> ofPlan = plan.names.stream().filter(name -> takesIn(name) && !Scopes.anyCovers(denied, name));
        return new EffectiveScopes(Stream.concat(own, ofPlan).distinct().toList(), denied);
    }

    private boolean takesIn(String scope) {
        return lookup.contains(scope) || Scopes.anyCovers(patterns, scope);
    }

    /** What both these and a token's allow. It is this same object if that is all of them. */
    public EffectiveScopes narrowedTo(List<String> others) {
        EffectiveScopes both = within(new EffectiveScopes(others, List.of()));
        return both.names.equals(names) ? this : both;
    }

    public boolean allows(String needed) {
        if (!takesIn(needed)) {
            return false;
        }
        for (String denial : denied) {
            if (Scopes.covers(denial, needed) || Scopes.covers(needed, denial)) {
                return false;
            }
        }
        return true;
    }
}

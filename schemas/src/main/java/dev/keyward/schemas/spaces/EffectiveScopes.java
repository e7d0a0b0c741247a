package dev.keyward.schemas.spaces;

import java.util.List;
import java.util.Set;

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

    public boolean allows(String needed) {
        if (!lookup.contains(needed) && !Scopes.anyCovers(patterns, needed)) {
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

package dev.keyward.schemas.spaces;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.errors.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What an administrator's new scopes make of a self-served key, from which the scopes marked {@code adminOnly} are
 * withheld. It stays so unless the administrator adds one of those: taking away never grants.
 */
public final class SelfServedScopes {
    private SelfServedScopes() {}

    /**
     * Whether the key stays self-served.
     *
     * @throws RefusedException if it cannot, and would then also gain a scope that the administrator did not add
     */
    public static boolean stay(ScopeRules rules, List<String> before, List<String> after) {
        EffectiveScopes inEffect = rules.resolve(before, List.of(), true);
        List<String> reached =
                Stream.concat(before.stream(), rules.grantsOf(inEffect.names())).toList();
        List<String> added = after.stream()
                .filter(scope -> Scopes.isPattern(scope)
                        ? !Scopes.anyCovers(reached, scope)
                        : !before.contains(scope) && !inEffect.allows(scope))
                .toList();
        Set<String> given = rules.adminOnly(added).collect(Collectors.toSet());
        if (given.isEmpty()) {
            return true;
        }
        Optional<String> besides =
                rules.adminOnly(after).filter(scope -> !given.contains(scope)).findFirst();
        if (besides.isPresent()) {
            throw new Refusal(
                            ErrorCode.CONFLICT,
                            "The key's user chose its scopes, so '" + Redaction.quotable(besides.get())
                                    + "' is withheld from it. Adding another scope that only an administrator can give would give it that one too. Add it by name as well, or first take away the scope that reaches it.",
                            "scopes",
                            null)
                    .exception();
        }
        return false;
    }
}

package dev.keyward.api.access;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.spaces.Scopes;
import dev.keyward.schemas.spaces.Space;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A caller of the admin routes, with the admin scopes that it holds and those that are withheld from it.
 *
 * @param asSource describes its credential for a link that it makes in the space with this id
 */
public record Admin(
        Actor actor, List<String> scopes, Predicate<String> allows, Function<String, LinkCredential> asSource) {
    static Admin holding(Actor actor, List<String> scopes, Function<String, LinkCredential> asSource) {
        return new Admin(actor, scopes, needed -> Scopes.anyCovers(scopes, needed), asSource);
    }

    /** Whether it has the right in that space or, for null, in any. */
    public boolean may(AdminRight right, @Nullable String space) {
        if (space != null) {
            return right.isGivenBy(allows, space);
        }
        return allows.test("*")
                || right.verbs().stream()
                        .anyMatch(verb ->
                                scopes.stream().anyMatch(scope -> scope.equals("*") || scope.startsWith(verb + ":")));
    }

    public void require(AdminRight right, @Nullable String space) {
        if (!may(right, space)) {
            String needed = right == AdminRight.EVERYTHING || Space.ADMIN.equals(space)
                    ? "the admin scope * itself"
                    : "the admin scope " + right.verbs().get(0) + ":"
                            + (space == null ? "<space>" : Redaction.quotable(space));
            throw new RefusedException(
                    ErrorCode.FORBIDDEN, "This needs " + needed + ". Use a credential that has it, or the root key.");
        }
    }
}

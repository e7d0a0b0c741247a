package dev.keyward.api.access;

import dev.keyward.schemas.spaces.Space;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Points out admin scopes that open nothing. They are legal, since a space may be made after its key. */
public final class AdminScopeWarnings {
    private static final List<String> VERBS = Stream.of(AdminRight.values())
            .flatMap(right -> right.verbs().stream())
            .distinct()
            .toList();
    private static final int MAX_WARNINGS = 10;

    private AdminScopeWarnings() {}

    public static List<String> of(List<String> scopes, Predicate<String> spaceExists) {
        return scopes.stream()
                .flatMap(scope ->
                        problem(scope, spaceExists).map(why -> "The admin scope '" + scope + "' " + why).stream())
                .limit(MAX_WARNINGS)
                .toList();
    }

    private static Optional<String> problem(String scope, Predicate<String> spaceExists) {
        String[] parts = scope.split(":", -1);
        if (scope.equals("*")) {
            return Optional.empty();
        }
        if (parts.length != 2 || !VERBS.contains(parts[0])) {
            return Optional.of("opens nothing. Write one of " + String.join(", ", VERBS)
                    + ", then a colon, then a space's id or *.");
        }
        if (parts[1].equals(Space.ADMIN)) {
            return Optional.of("opens nothing. Only * itself opens the admin keys.");
        }
        return parts[1].equals("*") || spaceExists.test(parts[1])
                ? Optional.empty()
                : Optional.of("names a space that does not exist.");
    }
}

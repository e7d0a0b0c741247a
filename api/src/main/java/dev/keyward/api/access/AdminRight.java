package dev.keyward.api.access;

import dev.keyward.schemas.spaces.Space;
import java.util.List;
import java.util.function.Predicate;

/** What a route asks of an administrator. */
public enum AdminRight {
    READ("read"),
    WRITE("write"),
    AUDIT("audit"),
    CONFIGURE("configure"),
    /** Seeing a space's file. */
    READ_OR_CONFIGURE("read", "configure"),
    /** The root key, or the scope {@code *} itself. */
    EVERYTHING;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> verbs;

    AdminRight(String... verbs) {
        this.verbs = List.of(verbs);
    }

    /** Whether admin scopes that allow these give it in a space. The space of admin keys needs {@code *} itself. */
    boolean isGivenBy(Predicate<String> allows, String space) {
        return allows.test("*")
                || (!space.equals(Space.ADMIN) && verbs.stream().anyMatch(verb -> allows.test(verb + ":" + space)));
    }

    /** Any one of these, before the colon of an admin scope, will do. */
    List<String> verbs() {
        return verbs;
    }
}

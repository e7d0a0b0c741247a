package dev.keyward.dashboard.forms;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.spaces.Space;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The part of a form that chooses scopes.
 *
 * @param offered those with a box to tick
 * @param typing whether others can be typed
 */
public record ScopePicker(
        List<Space.Scope> offered, Map<String, List<String>> presets, List<String> chosen, boolean typing) {
    /** For an owner's denials, where wildcards always work. */
    static ScopePicker ofDenials(Space space, List<String> denied) {
        return new ScopePicker(requireNonNullElse(space.scopes(), List.of()), Map.of(), denied, true);
    }

    /** For an owner's opt-ins. One that the space does not mark has a box too, so that saving the form keeps it. */
    static ScopePicker ofOptIns(Space space, List<String> optedIn) {
        List<Space.Scope> marked = space.optInScopes();
        Stream<Space.Scope> others =
                without(optedIn, marked).stream().map(name -> new Space.Scope(name, null, List.of(), false, null));
        return new ScopePicker(Stream.concat(marked.stream(), others).toList(), Map.of(), optedIn, false);
    }

    static ScopePicker of(Space space, List<String> chosen, Predicate<List<String>> mayHave) {
        List<Space.Scope> offered = requireNonNullElse(space.scopes(), List.<Space.Scope>of()).stream()
                .filter(scope -> mayHave.test(List.of(scope.name())))
                .toList();
        Map<String, List<String>> presets = new LinkedHashMap<>(space.presets());
        presets.values().removeIf(mayHave.negate());
        List<String> allowed =
                chosen.stream().filter(scope -> mayHave.test(List.of(scope))).toList();
        // A key may still hold a scope that the space has dropped, and its form must show that.
        boolean typing = space.scopes() == null
                || space.wildcards()
                || !without(allowed, offered).isEmpty();
        return new ScopePicker(offered, presets, allowed, typing);
    }

    /** The chosen scopes that have no box. */
    public String typed() {
        return String.join(" ", without(chosen, offered));
    }

    private static List<String> without(List<String> scopes, List<Space.Scope> offered) {
        Set<String> names = offered.stream().map(Space.Scope::name).collect(Collectors.toSet());
        return scopes.stream().filter(scope -> !names.contains(scope)).toList();
    }
}

package dev.keyward.schemas.spaces;

import dev.keyward.schemas.errors.Redaction;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds routes that requests never reach, because an earlier route matches first. */
final class HiddenRoutes {
    private static final String ANY_SEGMENT = "{}";
    private static final int MAX_PATH_CHARACTERS = 100;

    /** A path as the route table reads it: empty segments do not count, and a last {@code *} takes none or more. */
    private record Template(List<String> segments, boolean takesRest) {
        static Template of(String path) {
            return new Template(
                    Stream.of(path.split("/", -1))
                            .filter(segment -> !segment.isEmpty() && !segment.equals("*"))
                            .map(segment -> segment.startsWith("{")
                                    ? ANY_SEGMENT + segment.substring(segment.indexOf('}') + 1)
                                    : segment)
                            .toList(),
                    path.endsWith("/*"));
        }

        /** Whether it matches every path that the other does. */
        boolean covers(Template other) {
            boolean fits = takesRest
                    ? segments.size() <= other.segments.size()
                    : !other.takesRest && segments.size() == other.segments.size();
            for (int i = 0; fits && i < segments.size(); i++) {
                fits = covers(segments.get(i), other.segments.get(i));
            }
            return fits;
        }

        private static boolean covers(String segment, String other) {
            if (!segment.startsWith(ANY_SEGMENT)) {
                return segment.equals(other);
            }
            String suffix = segment.substring(ANY_SEGMENT.length());
            return other.length() > suffix.length() && other.endsWith(suffix);
        }
    }

    private final List<Space.Route> routes;
    private final List<Template> templates;

    HiddenRoutes(List<Space.Route> routes) {
        this.routes = routes;
        this.templates = routes.stream().map(route -> Template.of(route.path())).toList();
    }

    /** Says so if the route at this index is hidden, for all its methods or for some that it names. */
    Optional<String> warningFor(int index) {
        List<String> methods = routes.get(index).methods();
        // No route names the method *, so only one for any method takes it.
        Set<String> wanted = new LinkedHashSet<>(methods == null ? List.of("*") : methods);
        Set<String> hidden = new LinkedHashSet<>();
        Set<Integer> hiding = new TreeSet<>();
        for (int earlier = 0; earlier < index && hidden.size() < wanted.size(); earlier++) {
            if (templates.get(earlier).covers(templates.get(index))) {
                for (String method : wanted) {
                    if (takes(routes.get(earlier), method) && hidden.add(method)) {
                        hiding.add(earlier);
                    }
                }
            }
        }
        if (hidden.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(named(index) + " is never reached"
                + (hidden.containsAll(wanted) ? "" : " by " + String.join(", ", hidden))
                + ": it is hidden by "
                + hiding.stream().limit(3).map(this::named).collect(Collectors.joining(" and "))
                + (hiding.size() > 3 ? " and others" : "")
                + ". The first route that matches decides, so move it up or remove it.");
    }

    String named(int index) {
        // Segment by segment, since a whole path would be taken for a secret.
        String path = Stream.of(routes.get(index).path().split("/", -1))
                .map(Redaction::quotable)
                .collect(Collectors.joining("/"));
        boolean fits = path.codePointCount(0, path.length()) <= MAX_PATH_CHARACTERS;
        return "'gateway.routes[" + index + "]'" + (fits ? " (" + path + ")" : "");
    }

    private static boolean takes(Space.Route route, String method) {
        List<String> methods = route.methods();
        return methods == null || methods.contains(method) || (method.equals("HEAD") && methods.contains("GET"));
    }
}

package dev.keyward.verifier.replica;

import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.spaces.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A space's routes, as a tree of path segments. The first route that matches decides. */
public final class RouteTable {
    private static final int NO_MATCH = Integer.MAX_VALUE;

    /** Stands for an encoded slash within a decoded segment. No path that is matched holds one of its own. */
    private static final char INNER_SLASH = '\\';

    /** A server that reads an encoded slash or a semicolon as the end of a segment would see a dot segment here. */
    private static final Pattern HIDDEN_DOT_SEGMENT = Pattern.compile("(^|[/;])\\.\\.?([/;]|$)");

    private final List<Space.Route> routes;
    private final boolean allowsSlashes;
    private final boolean allowsSemicolons;
    private final boolean hasCosts;
    private final Node root = new Node("");

    RouteTable(List<Space.Route> routes, @Nullable List<String> allowInPaths) {
        this.routes = routes;
        this.hasCosts = routes.stream().anyMatch(route -> route.cost() != null);
        this.allowsSlashes = allowInPaths != null && allowInPaths.contains(Space.Gateway.ENCODED_SLASH);
        this.allowsSemicolons = allowInPaths != null && allowInPaths.contains(Space.Gateway.SEMICOLON);
        for (int index = 0; index < routes.size(); index++) {
            Node node = root;
            boolean takesRest = false;
            for (String segment : routes.get(index).path().split("/", -1)) {
                if (segment.equals("*")) {
                    takesRest = true;
                } else if (!segment.isEmpty()) {
                    node = node.child(segment.replace(Space.Gateway.ENCODED_SLASH, String.valueOf(INNER_SLASH)));
                }
            }
            (takesRest ? node.takingRest : node.endingHere).add(index);
        }
    }

    public boolean isEmpty() {
        return routes.isEmpty();
    }

    public boolean hasCosts() {
        return hasCosts;
    }

    /** Whether it matches nothing because an upstream could read it in another way, and so as any of the routes. */
    public boolean isUnclear(String rawUri) {
        int query = rawUri.indexOf('?');
        return !rawUri.startsWith("/") || decoded(query < 0 ? rawUri : rawUri.substring(0, query)) == null;
    }

    /**
     * The first route for a request, or null. Without a method, that is the first route for the path, provided that it
     * takes any. A path without escapes is read in place, and nothing is allocated.
     */
    public Space.@Nullable Route match(@Nullable String method, @Nullable String rawUri) {
        Space.Route route = first(method, rawUri);
        return route != null && method == null && route.methods() != null ? null : route;
    }

    /** Whether it takes the method to tell which route a path has. */
    public boolean needsMethod(@Nullable String rawUri) {
        Space.Route route = first(null, rawUri);
        return route != null && route.methods() != null;
    }

    private Space.@Nullable Route first(@Nullable String method, @Nullable String rawUri) {
        if (rawUri == null || !rawUri.startsWith("/")) {
            return null;
        }
        int query = rawUri.indexOf('?');
        int end = query < 0 ? rawUri.length() : query;
        int index;
        if (isPlain(rawUri, end)) {
            index = firstMatch(root, rawUri, 0, end, method);
        } else {
            String path = decoded(rawUri.substring(0, end));
            index = path == null ? NO_MATCH : firstMatch(root, path, 0, path.length(), method);
        }
        return index == NO_MATCH ? null : routes.get(index);
    }

    /** Whether the path has nothing to decode, and nothing that could be ambiguous. */
    private static boolean isPlain(String rawUri, int end) {
        for (int i = 1; i < end; i++) {
            char c = rawUri.charAt(i);
            if (c < ' '
                    || c > '~'
                    || c == '%'
                    || c == '#'
                    || c == '\\'
                    || c == ';'
                    || (c == '.' && rawUri.charAt(i - 1) == '/')) {
                return false;
            }
        }
        return true;
    }

    /** The path, decoded once; or null if an upstream could read it in another way. */
    private @Nullable String decoded(String rawPath) {
        StringJoiner path = new StringJoiner("/");
        for (String raw : rawPath.split("/", -1)) {
            String segment = raw.contains("#") ? null : PercentEncoding.decode(raw);
            if (segment == null || isAmbiguous(segment)) {
                return null;
            }
            path.add(segment.replace('/', INNER_SLASH));
        }
        return path.toString();
    }

    private boolean isAmbiguous(String segment) {
        boolean divisible = false;
        for (int i = 0; i < segment.length(); i++) {
            char c = segment.charAt(i);
            if ((c == '/' && allowsSlashes) || (c == ';' && allowsSemicolons)) {
                divisible = true;
            } else if (c == '/' || c == '\\' || c == ';' || Character.isISOControl(c)) {
                return true;
            }
        }
        return divisible ? HIDDEN_DOT_SEGMENT.matcher(segment).find() : segment.equals(".") || segment.equals("..");
    }

    private int firstMatch(Node node, String path, int from, int end, @Nullable String method) {
        int start = from;
        while (start < end && path.charAt(start) == '/') {
            start++;
        }
        int first = firstAllowing(node.takingRest, method);
        if (start == end) {
            return Math.min(first, firstAllowing(node.endingHere, method));
        }
        int stop = start;
        while (stop < end && path.charAt(stop) != '/') {
            stop++;
        }
        int literal = node.search(path, start, stop);
        if (literal >= 0) {
            first = Math.min(first, firstMatch(node.literals.get(literal), path, stop, end, method));
        }
        for (Node parameter = node.firstParameter; parameter != null; parameter = parameter.nextParameter) {
            int suffix = stop - parameter.segment.length();
            if (suffix > start && path.startsWith(parameter.segment, suffix)) {
                first = Math.min(first, firstMatch(parameter, path, stop, end, method));
            }
        }
        return first;
    }

    private int firstAllowing(List<Integer> candidates, @Nullable String method) {
        for (int i = 0; i < candidates.size(); i++) {
            List<String> methods = routes.get(candidates.get(i)).methods();
            if (methods == null
                    || method == null
                    || methods.contains(method)
                    || (method.equals("HEAD") && methods.contains("GET"))) {
                return candidates.get(i);
            }
        }
        return NO_MATCH;
    }

    private static final class Node {
        /** A literal, or the text that follows a parameter. */
        final String segment;

        /** Sorted, so that a part of a path can be looked up without being cut out. */
        final List<Node> literals = new ArrayList<>();

        final List<Integer> endingHere = new ArrayList<>();
        final List<Integer> takingRest = new ArrayList<>();

        /** The children that are parameters, linked through {@link #nextParameter}. Nearly always one or none. */
        @Nullable
        Node firstParameter;

        @Nullable
        Node nextParameter;

        Node(String segment) {
            this.segment = segment;
        }

        Node child(String name) {
            if (name.startsWith("{")) {
                return parameter(name.substring(name.indexOf('}') + 1));
            }
            int found = search(name, 0, name.length());
            if (found < 0) {
                found = ~found;
                literals.add(found, new Node(name));
            }
            return literals.get(found);
        }

        private Node parameter(String suffix) {
            for (Node known = firstParameter; known != null; known = known.nextParameter) {
                if (known.segment.equals(suffix)) {
                    return known;
                }
            }
            Node added = new Node(suffix);
            added.nextParameter = firstParameter;
            firstParameter = added;
            return added;
        }

        /** The index of a literal, or the complement of where it would be. */
        int search(String path, int start, int stop) {
            int low = 0;
            for (int high = literals.size(); low < high; ) {
                int middle = (low + high) >>> 1;
                String literal = literals.get(middle).segment;
                int order = literal.length() - (stop - start);
                for (int i = 0; order == 0 && i < literal.length(); i++) {
                    order = literal.charAt(i) - path.charAt(start + i);
                }
                if (order == 0) {
                    return middle;
                } else if (order < 0) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return ~low;
        }
    }
}

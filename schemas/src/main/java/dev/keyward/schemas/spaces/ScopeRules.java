package dev.keyward.schemas.spaces;

import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.RateLimit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A space's rules for scopes: which a key may be given, and what holding them comes to. */
public final class ScopeRules {
    private static final Pattern ADMIN_SCOPE =
            Pattern.compile("\\*|(read|write|audit|configure):(\\*|" + SpaceFile.ID.pattern() + ")");

    private final @Nullable Map<String, Space.Scope> catalogue;
    private final boolean wildcards;
    private final boolean adminSpace;

    public ScopeRules(Space space) {
        this(space.id(), space.scopes(), space.wildcards());
    }

    ScopeRules(String spaceId, @Nullable List<Space.Scope> scopes, boolean wildcards) {
        this.catalogue = scopes == null
                ? null
                : scopes.stream().collect(Collectors.toMap(Space.Scope::name, s -> s, (a, b) -> a, LinkedHashMap::new));
        this.wildcards = wildcards;
        this.adminSpace = spaceId.equals(Space.ADMIN);
    }

    /** Reads scopes for a key to hold. */
    public List<String> readHeld(InputValue value) {
        return readHeld(value, List.of());
    }

    /** The same, for a key that may keep what it holds already. */
    public List<String> readHeld(InputValue value, List<String> kept) {
        return readList(value, kept, item -> {
            String scope = readPattern(item);
            if (Scopes.isPattern(scope) && !wildcards) {
                throw item.invalid("is a wildcard, and this space has 'wildcards' off. Name each scope.");
            }
            return scope;
        });
    }

    /** Reads grants or denials, where wildcards always work. */
    public List<String> readPatterns(InputValue value) {
        return readPatterns(value, List.of());
    }

    /** The same, where those that stand already may stay. */
    public List<String> readPatterns(InputValue value, List<String> kept) {
        return readList(value, kept, this::readPattern);
    }

    /** Reads an owner's opt-ins. Any scope's name will do, so that owners can be opted in before it is marked. */
    public List<String> readNames(InputValue value, List<String> kept) {
        return readList(value, kept, this::readNeeded);
    }

    /** Reads rate limits. One whose scope the space lacks would never apply, so it is refused. */
    public List<RateLimit> readLimits(InputValue value) {
        return RateLimit.readList(value, this::readNeeded);
    }

    /** Reads one scope that something needs. */
    String readNeeded(InputValue value) {
        Scopes.readName(value);
        return readPattern(value);
    }

    /**
     * Resolves what a key holds. A scope that is withheld grants nothing either.
     *
     * @param selfServed whether to withhold the scopes marked {@code adminOnly}
     */
    public EffectiveScopes resolve(List<String> held, List<String> denied, boolean selfServed) {
        List<String> usable = held.stream()
                .filter(scope -> wildcards || !Scopes.isPattern(scope))
                .toList();
        return expand(usable, denied, selfServed);
    }

    /** What a plan's scopes come to. Wildcards always work there. */
    public EffectiveScopes resolveOfPlan(List<String> scopes) {
        return expand(scopes, List.of(), false);
    }

    private EffectiveScopes expand(List<String> usable, List<String> denied, boolean selfServed) {
        if (catalogue == null) {
            return new EffectiveScopes(
                    usable.stream()
                            .filter(scope -> !Scopes.anyCovers(denied, scope))
                            .toList(),
                    denied);
        }
        Set<String> reached = new HashSet<>();
        Set<String> queued = new HashSet<>(usable);
        Deque<String> pending = new ArrayDeque<>(usable);
        while (!pending.isEmpty()) {
            for (Space.Scope scope : matching(pending.remove())) {
                boolean withheld = Scopes.anyCovers(denied, scope.name()) || (selfServed && scope.adminOnly());
                if (!withheld && reached.add(scope.name())) {
                    scope.grants().stream().filter(queued::add).forEach(pending::add);
                }
            }
        }
        return new EffectiveScopes(
                catalogue.keySet().stream().filter(reached::contains).toList(), List.of());
    }

    /** What is withheld from an owner's keys: its denials, and each {@code optIn} scope that it is not opted in to. */
    public List<String> withheld(List<String> denied, List<String> optedIn) {
        if (catalogue == null) {
            return denied;
        }
        Stream<String> notOptedIn = catalogue.values().stream()
                .filter(scope -> scope.needsOptIn() && !optedIn.contains(scope.name()))
                .map(Space.Scope::name);
        return Stream.concat(denied.stream(), notOptedIn).toList();
    }

    /** A scope marked {@code adminOnly} that holding these would give, by name, grant or wildcard. */
    public Optional<String> adminOnlyWithin(List<String> held) {
        return adminOnly(held).findFirst();
    }

    /** Every such scope. */
    Stream<String> adminOnly(List<String> held) {
        return resolve(held, List.of(), false).names().stream()
                .flatMap(name -> matching(name).stream())
                .filter(Space.Scope::adminOnly)
                .map(Space.Scope::name);
    }

    /** What these scopes grant, as the space file writes it. */
    Stream<String> grantsOf(List<String> names) {
        return names.stream().flatMap(name -> matching(name).stream()).flatMap(scope -> scope.grants().stream());
    }

    private String readPattern(InputValue value) {
        String scope = Scopes.readNameOrPattern(value);
        if (adminSpace) {
            return value.text(ADMIN_SCOPE, "*, or read, write, audit or configure, a colon, and a space's id or *");
        }
        if (catalogue != null && matching(scope).isEmpty()) {
            String known = catalogue.keySet().stream().limit(20).collect(Collectors.joining(", "));
            throw value.invalid("is '" + Redaction.quotable(scope) + "', which is no scope of this space. It has: "
                    + known + (catalogue.size() > 20 ? ", and more." : "."));
        }
        return scope;
    }

    private List<Space.Scope> matching(String scope) {
        if (catalogue == null) {
            return List.of();
        }
        return Scopes.isPattern(scope)
                ? catalogue.values().stream()
                        .filter(entry -> Scopes.covers(scope, entry.name()))
                        .toList()
                : Stream.ofNullable(catalogue.get(scope)).toList();
    }

    private static List<String> readList(InputValue value, List<String> kept, Function<InputValue, String> reader) {
        return value
                .list(
                        Scopes.MAX_PER_LIST,
                        item -> item.json().isTextual()
                                        && kept.contains(item.json().textValue())
                                ? item.json().textValue()
                                : reader.apply(item))
                .stream()
                .distinct()
                .toList();
    }
}

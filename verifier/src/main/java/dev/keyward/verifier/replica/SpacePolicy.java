package dev.keyward.verifier.replica;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.limits.SubjectLimits;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** One version of a space's file, made ready for checks. */
public final class SpacePolicy {
    private static final int MAX_REMEMBERED_SCOPES = 200_000;

    private final Space file;
    private final RouteTable routes;
    private final IpRanges trustedProxies;
    private final ScopeRules scopeRules;

    /** Most keys hold one of a few sets of scopes, so they share the result. */
    private final Cache<Holding, Resolved> resolved = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_REMEMBERED_SCOPES)
            .<Holding, Resolved>weigher((holding, scopes) -> 10
                    + holding.held().size()
                    + holding.denied().size()
                    + scopes.inEffect().names().size())
            .build();

    SpacePolicy(Space file) {
        this.file = file;
        this.routes = new RouteTable(file.gateway().routes());
        this.trustedProxies = new IpRanges(file.gateway().trustedProxies());
        this.scopeRules = new ScopeRules(file);
    }

    public Space file() {
        return file;
    }

    public RouteTable routes() {
        return routes;
    }

    public IpRanges trustedProxies() {
        return trustedProxies;
    }

    /** A sentence that tells a gateway's client how to send a credential. */
    public String acceptedForms() {
        Space.Gateway gateway = file.gateway();
        String forms = gateway.credentials().stream()
                .map(form -> form.equals(Space.Gateway.BEARER) ? "'Authorization: Bearer <key>'" : "'X-API-Key: <key>'")
                .collect(Collectors.joining(" or "));
        return "Send an API key as " + forms
                + (gateway.acceptLogins() ? ", or a login token as 'Authorization: Bearer <token>'." : ".");
    }

    /** The limits that an owner's keys and logins share. */
    public SubjectLimits allowanceOf(Owner owner) {
        return SubjectLimits.ofOwner(
                file.id(),
                owner.name(),
                Objects.requireNonNullElse(
                        owner.settings().limits(), file.limits().perOwner()));
    }

    Resolved scopesOf(StateRecord.OfSecret key, Owner owner) {
        return resolved.get(
                new Holding(key.scopes(), owner.settings().deniedScopes(), key.selfServed()),
                holding -> new Resolved(
                        holding.held(), scopeRules.resolve(holding.held(), holding.denied(), holding.selfServed())));
    }

    record Resolved(List<String> held, EffectiveScopes inEffect) {}

    private record Holding(List<String> held, List<String> denied, boolean selfServed) {}
}

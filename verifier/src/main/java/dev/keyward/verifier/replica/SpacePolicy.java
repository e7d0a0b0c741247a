package dev.keyward.verifier.replica;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.spaces.KeyForm;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.limits.LimitSettings;
import dev.keyward.verifier.limits.SubjectLimits;
import dev.keyward.verifier.usage.UsageCounter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One version of a space's file, made ready for checks. */
public final class SpacePolicy {
    private static final int MAX_REMEMBERED_SCOPES = 200_000;
    private static final int MAX_REMEMBERED_RANGES = 20_000;

    /** One for all spaces, so that its bound holds however many there are. */
    private static final Cache<List<String>, IpRanges> ALLOW_LISTS = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_REMEMBERED_RANGES)
            .<List<String>, IpRanges>weigher((texts, ranges) -> 1 + texts.size())
            .build();

    /** Stands for this version in what is worked out from it, without keeping all of it alive. */
    final Object version = new Object();

    /** What this space's entries start with, in the cache and in the counts of limits. */
    final byte[] secretPrefix;

    final byte[] ownerPrefix;
    final byte[] keySubjectPrefix;
    final byte[] ownerSubjectPrefix;
    final byte[] ownerAccountPrefix;
    final byte[] keyAccountPrefix;

    private final UsageCounter.Prefix usagePrefix;
    private final Space file;
    private final LimitSettings limitSettings;
    private final RouteTable routes;
    private final List<KeyForm> extraKeyForms;
    private final IpRanges trustedProxies;
    private final ScopeRules scopeRules;
    private final Map<String, PlanPolicy> plans = new HashMap<>();
    private final PlanPolicy defaultPlan;

    /** Most keys hold one of a few sets of scopes, so they share the result. */
    private final Cache<Holding, EffectiveScopes> resolved = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_REMEMBERED_SCOPES)
            .<Holding, EffectiveScopes>weigher((holding, scopes) -> 10
                    + holding.held().size()
                    + holding.denied().size()
                    + holding.optedIn().size()
                    + scopes.names().size())
            .build();

    SpacePolicy(Space file) {
        this.file = file;
        this.secretPrefix = CachedRecords.secretPrefix(file.id());
        this.ownerPrefix = CachedRecords.ownerPrefix(file.id());
        this.keySubjectPrefix = SubjectLimits.prefixOfKeys(file.id());
        this.ownerSubjectPrefix = SubjectLimits.prefixOfOwners(file.id());
        this.ownerAccountPrefix = new AccountId(file.id(), false, "").toBytes();
        this.keyAccountPrefix = new AccountId(file.id(), true, "").toBytes();
        this.limitSettings = LimitSettings.of(file);
        this.usagePrefix = new UsageCounter.Prefix(file.id());
        this.routes = new RouteTable(file.gateway().routes(), file.gateway().allowInPaths());
        this.extraKeyForms = file.gateway().keyForms().stream()
                .filter(form -> !form.isDefault())
                .toList();
        this.trustedProxies = new IpRanges(file.gateway().trustedProxies());
        this.scopeRules = new ScopeRules(file);
        requireNonNullElse(file.plans(), Map.<String, Space.Plan>of()).forEach((name, plan) -> {
            EffectiveScopes scopes = plan.scopes() == null ? null : scopeRules.resolveOfPlan(plan.scopes());
            plans.put(name, new PlanPolicy(plans.size() + 1, name, scopes, file.limitsUnder(name)));
        });
        this.defaultPlan = planNamed(file.owners().defaultPlan());
    }

    public Space file() {
        return file;
    }

    public LimitSettings limitSettings() {
        return limitSettings;
    }

    public RouteTable routes() {
        return routes;
    }

    /** The forms that it takes a key in, other than {@code X-API-Key} and {@code Authorization: Bearer}. */
    public List<KeyForm> extraKeyForms() {
        return extraKeyForms;
    }

    public IpRanges trustedProxies() {
        return trustedProxies;
    }

    /** A sentence that tells a gateway's client how to send a credential. */
    public String acceptedForms() {
        Space.Gateway gateway = file.gateway();
        String forms = gateway.keyForms().stream().map(KeyForm::instruction).collect(Collectors.joining(" or "));
        return "Send an API key as " + forms
                + (gateway.acceptLogins() ? ", or a login token as 'Authorization: Bearer <token>'." : ".");
    }

    public UsageCounter.Prefix usagePrefix() {
        return usagePrefix;
    }

    PlanPolicy planOf(KnownOwner owner) {
        return owner.plan() == null ? defaultPlan : planNamed(owner.plan());
    }

    int planCount() {
        return plans.size();
    }

    /** {@code ofPlan} is null to leave the plan out of it. */
    EffectiveScopes resolve(List<String> held, KnownOwner owner, boolean selfServed, @Nullable EffectiveScopes ofPlan) {
        return resolved.get(
                new Holding(held, owner.deniedScopes(), owner.optInScopes(), selfServed, ofPlan), holding -> {
                    EffectiveScopes own = scopeRules.resolve(
                            holding.held(),
                            scopeRules.withheld(holding.denied(), holding.optedIn()),
                            holding.selfServed());
                    return holding.ofPlan() == null ? own : own.within(holding.ofPlan());
                });
    }

    private PlanPolicy planNamed(@Nullable String name) {
        PlanPolicy plan = plans.get(name);
        return plan != null ? plan : new PlanPolicy(0, name, null, file.limits().perOwner());
    }

    static IpRanges rangesOf(List<String> allowedIps) {
        return ALLOW_LISTS.get(allowedIps, IpRanges::new);
    }

    private record Holding(
            List<String> held,
            List<String> denied,
            List<String> optedIn,
            boolean selfServed,
            @Nullable EffectiveScopes ofPlan) {}
}

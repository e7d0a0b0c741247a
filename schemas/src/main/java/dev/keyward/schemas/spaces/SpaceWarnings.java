package dev.keyward.schemas.spaces;

import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.keys.CalendarPeriod;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.schemas.keys.RateLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What is legal in a space file, but likely a mistake. Each text names its field, what follows, and the remedy. */
public final class SpaceWarnings {
    /** One more text says how many were left out. */
    private static final int MAX_WARNINGS = 20;

    /** How Express, Rails and Flask write a parameter. */
    private static final Pattern FOREIGN_PARAMETER = Pattern.compile("/(:\\w+|<[\\w:]+>)(/|$)");

    private static final Set<String> NO_METHODS = Set.of("ANY", "ALL");

    private final Space space;
    private final List<String> found = new ArrayList<>();

    private SpaceWarnings(Space space) {
        this.space = space;
    }

    public static List<String> of(Space space) {
        SpaceWarnings warnings = new SpaceWarnings(space);
        warnings.logins();
        warnings.gateway();
        warnings.scopes();
        warnings.limits("limits.perKey", space.limits().perKey());
        warnings.limits("limits.perOwner", space.limits().perOwner());
        warnings.limits("limits.anonymous", space.limits().anonymous());
        warnings.plans();
        warnings.routes();
        List<String> all = warnings.found;
        return all.size() <= MAX_WARNINGS
                ? List.copyOf(all)
                : Stream.concat(
                                all.stream().limit(MAX_WARNINGS),
                                Stream.of("The file has " + (all.size() - MAX_WARNINGS)
                                        + " more. Mend these to see them."))
                        .toList();
    }

    private void logins() {
        List<Space.Login> sections = space.logins();
        for (int i = 0; i < sections.size(); i++) {
            Space.Login login = sections.get(i);
            String name = i == 0 ? "login" : "extraLogins[" + (i - 1) + "]";
            // A shared secret is made for this one API. An issuer's keys sign for all its clients.
            if (login.audience() == null && (login.secretEnv() == null || login.audienceClaim() != null)) {
                found.add("'" + name
                        + "' has no audience, so a token that the issuer made for any other application logs in here too."
                        + " Set '" + name + ".audience'.");
            }
            String prefix = login.ownerPrefix();
            if (i > 0 && prefix != null && Character.isLetterOrDigit(prefix.charAt(prefix.length() - 1))) {
                found.add(
                        "'" + name
                                + ".ownerPrefix' may be the start of an ordinary name, whose user could then no longer log in. End it with a mark, such as a colon.");
            }
        }
    }

    private void gateway() {
        Space.Gateway gateway = space.gateway();
        IpRanges proxies = new IpRanges(gateway.trustedProxies());
        if (Stream.of("0.0.0.0/0", "::/0").anyMatch(all -> proxies.covers(new IpRanges(List.of(all))))) {
            found.add(
                    "'gateway.trustedProxies' trusts every address, so any caller can claim another's in X-Forwarded-For"
                            + " and pass allowedIps. List only your proxies.");
        }
        if (!space.limits().anonymous().isEmpty() && gateway.routes().stream().noneMatch(Space.Route::anonymous)) {
            found.add(
                    "'limits.anonymous' never applies, since no route has 'anonymous: true'. Mark one, or remove the limits.");
        }
    }

    private void scopes() {
        if (space.offersSelfService()) {
            new ScopeRules(space)
                    .adminOnlyWithin(space.defaultScopes())
                    .ifPresent(scope -> found.add("'defaultScopes' gives '" + Redaction.quotable(scope)
                            + "', which is adminOnly, so a user who names no scopes"
                            + " gets no key. Take it out of the default."));
        }
    }

    private void plans() {
        if (space.limits().perKey().stream().anyMatch(limit -> limit.per() != null)) {
            found.add("'limits.perKey' has a calendar limit, which each new key gets afresh. To sell a quota, put it in"
                    + " a plan or in 'limits.perOwner'.");
        }
        if (space.plans() == null) {
            return;
        }
        if (space.owners().defaultPlan() == null && space.limits().perOwner().isEmpty()) {
            found.add("'owners.defaultPlan' is not set, so an owner who has no plan has every scope and no limit."
                    + " Name the plan that new owners start on.");
        }
        space.plans().forEach((name, plan) -> {
            if (plan.limits() != null) {
                limits("plans." + name + ".limits", plan.limits());
            }
        });
    }

    private void limits(String name, List<RateLimit> limits) {
        for (int i = 0; i < limits.size(); i++) {
            for (int other = 0; other < limits.size(); other++) {
                boolean same = limits.get(i).equals(limits.get(other));
                if (same ? other < i : isAlwaysReachedFirst(limits.get(other), limits.get(i))) {
                    found.add("'" + name + "[" + i + "]' has no effect: '" + name + "[" + other
                            + "]' allows no more in a window that is at least as long. Check both, or remove one.");
                    break;
                }
            }
        }
    }

    /** Windows are aligned to the epoch, so each of the shorter lies within one of the longer only if it divides it. */
    private static boolean isAlwaysReachedFirst(RateLimit longer, RateLimit shorter) {
        boolean holdsIt = (longer.per() == null && shorter.per() == null)
                ? longer.nominalSeconds() % shorter.nominalSeconds() == 0
                : longer.per() == shorter.per() || (longer.per() != null && shorter.per() == CalendarPeriod.DAY);
        return holdsIt
                && !shorter.slides()
                && (longer.scope() == null || longer.scope().equals(shorter.scope()))
                && longer.limit() <= shorter.limit();
    }

    private void routes() {
        List<Space.Route> routes = space.gateway().routes();
        HiddenRoutes table = new HiddenRoutes(routes);
        for (int i = 0; i < routes.size(); i++) {
            Space.Route route = routes.get(i);
            table.warningFor(i).ifPresent(found::add);
            if (FOREIGN_PARAMETER.matcher(route.path()).find()) {
                found.add(
                        table.named(i)
                                + " has a segment that looks like a parameter, and matches only that very text. Write it as {id}.");
            }
            if (route.methods() != null && route.methods().stream().anyMatch(NO_METHODS::contains)) {
                found.add(
                        table.named(i) + " names ANY or ALL, which are no methods. Leave 'methods' out to match any.");
            }
            if (!route.keys() && !route.scopes().isEmpty()) {
                found.add(
                        table.named(i)
                                + " has scopes that are never asked for: only keys hold scopes, and it has 'keys: false'. Remove one or the other.");
            }
        }
    }
}

package dev.keyward.verifier;

import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.credits.Payer;
import dev.keyward.verifier.limits.LimitStatus;
import dev.keyward.verifier.limits.Limiter;
import dev.keyward.verifier.limits.SubjectLimits;
import dev.keyward.verifier.replica.KnownKey;
import dev.keyward.verifier.replica.OwnerAllowance;
import dev.keyward.verifier.replica.Replica;
import dev.keyward.verifier.replica.SpacePolicy;
import dev.keyward.verifier.tokens.AccessToken;
import dev.keyward.verifier.tokens.TokenReader;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one path that decides every check, whichever route asks. Its order is that of {@link CheckCode}. */
final class Checker {
    private static final String NO_SUCH_PLAN = "Your plan no longer exists. Ask an administrator for another.";
    private static final String UNCLEAR_PATH =
            "The path can be read in more than one way. Send it without dot segments, semicolons or encoded slashes.";

    private final Replica replica;
    private final Limiter limiter;
    private final Charges charges;
    private final TokenReader tokens = new TokenReader();

    Checker(Replica replica, Limiter limiter, Charges charges) {
        this.replica = replica;
        this.limiter = limiter;
        this.charges = charges;
    }

    CheckResult check(SpacePolicy space, CheckRequest request, long nowMillis) {
        CheckResult result = decide(space, request, nowMillis);
        if (!request.isTrial()) {
            charges.count(space, result, 1, request.isFreeOfCredits() ? 0 : result.cost(), nowMillis);
        }
        return result;
    }

    /** Charges a key, whatever its standing, or else a login: past their limits and balances, since the work is done. */
    CheckResult spend(SpacePolicy space, @Nullable KnownKey key, @Nullable String user, long cost, long nowMillis) {
        CheckResult charged = charges.spend(space, limited(key, user, null, null, cost), cost, nowMillis);
        if (key != null) {
            limiter.charge(key, cost, nowMillis);
            limiter.charge(key.ownerAllowance(), cost, nowMillis);
        } else if (user != null) {
            limiter.charge(replica.allowanceOf(space, user), cost, nowMillis);
        }
        return charged;
    }

    /** Null unless the space takes tokens and has signed this one. It may have expired. */
    @Nullable
    AccessToken readToken(SpacePolicy space, String presented, long nowMillis) {
        return space.file().tokens() == null
                ? null
                : tokens.read(replica.signingKeys(space.file().id()), presented, nowMillis);
    }

    private CheckResult decide(SpacePolicy space, CheckRequest request, long nowMillis) {
        CheckRequest.Forwarded forwarded = request.forwarded();
        if (forwarded != null && !forwarded.https() && space.file().gateway().requireHttps()) {
            return CheckResult.bare(CheckCode.HTTPS_REQUIRED);
        }
        if (!space.file().enabled()) {
            return CheckResult.bare(CheckCode.SPACE_DISABLED);
        }
        Credential credential = request.credential();
        if (credential instanceof Credential.ApiKey presented) {
            KnownKey key = replica.key(space, presented.secret().digest());
            return key == null ? CheckResult.bare(CheckCode.UNKNOWN_KEY) : decideKey(key, request, nowMillis);
        }
        if (credential instanceof Credential.KeyOrLogin presented) {
            KnownKey key = replica.key(space, presented.secret().digest());
            return key == null
                    ? decideLogin(space, presented.login().get(), request, nowMillis)
                    : decideKey(key, request, nowMillis);
        }
        if (credential instanceof Credential.Token presented) {
            return decideToken(space, presented.token().reveal(), request, nowMillis);
        }
        if (credential instanceof Credential.Login login) {
            return decideLogin(space, login, request, nowMillis);
        }
        if (credential instanceof Credential.EarlierKey earlier) {
            KnownKey key = replica.key(space, earlier.digest());
            return key == null ? CheckResult.bare(CheckCode.UNKNOWN_KEY) : decideKey(key, request, nowMillis);
        }
        if (credential == Credential.Lacking.AMBIGUOUS) {
            return CheckResult.bare(CheckCode.AMBIGUOUS_KEY);
        }
        return isMisplaced(space, credential)
                ? CheckResult.because(
                        CheckCode.MISSING_KEY,
                        "The request has a credential in a form that this API does not accept. "
                                + space.acceptedForms())
                : decideAnonymous(space, request, nowMillis);
    }

    /** Its sender must not pass as anonymous: they would get less than they are due, and never learn why. */
    private boolean isMisplaced(SpacePolicy space, Credential credential) {
        return credential instanceof Credential.Foreign foreign
                ? foreign.values().stream().anyMatch(value -> replica.key(space, value.digest()) != null)
                : credential == Credential.Lacking.MISPLACED;
    }

    /** The key is found by the secret that bought the token, so whatever ends that secret ends the token. */
    private CheckResult decideToken(SpacePolicy space, String presented, CheckRequest request, long nowMillis) {
        AccessToken token = readToken(space, presented, nowMillis);
        if (token != null && token.hasExpiredAt(nowMillis)) {
            return CheckResult.because(CheckCode.EXPIRED, "The access token has expired. Get a new one.");
        }
        KnownKey key = token == null ? null : replica.key(space, token.secret());
        return token == null || key == null
                ? CheckResult.bare(CheckCode.UNKNOWN_KEY)
                : decideKey(key.through(token, tokens), request, nowMillis);
    }

    private CheckResult decideKey(KnownKey key, CheckRequest request, long nowMillis) {
        CheckCode standing = standing(key, request, nowMillis);
        if (standing != CheckCode.VALID) {
            return refuse(standing, key, null);
        }
        EffectiveScopes scopes = key.scopes();
        Space.Route route = null;
        CheckRequest.Forwarded forwarded = request.forwarded();
        if (forwarded != null && !key.policy().routes().isEmpty()) {
            route = key.policy().routes().match(forwarded.method(), forwarded.rawUri());
            if (route == null || !route.keys()) {
                return refuse(CheckCode.ROUTE_NOT_ALLOWED, key, null);
            }
        }
        List<String> ofRoute = route == null ? List.of() : route.scopes();
        if (firstMissing(scopes, ofRoute) != null || firstMissing(scopes, request.scopes()) != null) {
            List<String> notHeld = allMissing(key.scopesBeforePlan(), route, request);
            return notHeld.isEmpty()
                    ? refuse(CheckCode.NOT_IN_PLAN, key, allMissing(scopes, route, request))
                    : refuse(CheckCode.INSUFFICIENT_SCOPE, key, notHeld);
        }
        return admit(key, null, key, key.ownerAllowance(), route, request, nowMillis);
    }

    /** A login passes whatever its owner's switch and denials say: those govern keys. */
    private CheckResult decideLogin(SpacePolicy space, Credential.Login login, CheckRequest request, long nowMillis) {
        if (login instanceof Credential.InvalidLogin invalid) {
            return CheckResult.because(CheckCode.INVALID_LOGIN, invalid.message());
        }
        String owner = ((Credential.User) login).owner();
        CheckRequest.Forwarded forwarded = request.forwarded();
        OwnerAllowance allowance = replica.allowanceOf(space, owner);
        Space.Route route = null;
        if (forwarded != null && !space.routes().isEmpty()) {
            route = space.routes().match(forwarded.method(), forwarded.rawUri());
            if (route == null && hidesItsPrice(space, allowance, forwarded.rawUri())) {
                return CheckResult.because(CheckCode.ROUTE_NOT_ALLOWED, UNCLEAR_PATH);
            }
        }
        return admit(null, owner, SubjectLimits.UNLIMITED, allowance, route, request, nowMillis);
    }

    /** A login needs no route, so it could spell a dear one's path in a way that only the API understands. */
    private static boolean hidesItsPrice(SpacePolicy space, OwnerAllowance owner, @Nullable String rawUri) {
        return rawUri != null
                && (space.routes().hasCosts() || owner.limits().stream().anyMatch(limit -> limit.scope() != null))
                && space.routes().isUnclear(rawUri);
    }

    private CheckResult decideAnonymous(SpacePolicy space, CheckRequest request, long nowMillis) {
        CheckRequest.Forwarded forwarded = request.forwarded();
        if (forwarded == null) {
            return CheckResult.bare(CheckCode.MISSING_KEY);
        }
        if ("OPTIONS".equals(forwarded.method()) && space.file().gateway().allowPreflight()) {
            return CheckResult.bare(CheckCode.VALID);
        }
        Space.Route route = space.routes().match(forwarded.method(), forwarded.rawUri());
        if (route == null || !route.anonymous()) {
            return CheckResult.bare(CheckCode.MISSING_KEY);
        }
        List<RateLimit> limits = space.file().limits().anonymous();
        SubjectLimits allowance = limits.isEmpty()
                ? SubjectLimits.UNLIMITED
                : SubjectLimits.ofAddress(space.limitSettings(), request.address(), replica.level(), limits);
        return admit(null, null, allowance, null, route, request, nowMillis);
    }

    private CheckResult admit(
            @Nullable KnownKey key,
            @Nullable String user,
            SubjectLimits own,
            @Nullable OwnerAllowance owner,
            Space.@Nullable Route route,
            CheckRequest request,
            long nowMillis) {
        if (owner != null && owner.plan().isMissing()) {
            return new CheckResult(
                    CheckCode.NOT_IN_PLAN, key, user, null, null, null, NO_SUCH_PLAN, null, 0, Payer.NO_BALANCE);
        }
        long cost = route == null || route.cost() == null ? request.cost() : route.cost();
        SubjectLimits shared = owner == null ? SubjectLimits.UNLIMITED : owner;
        SubjectLimits first = request.isManaging() ? own.withoutCalendar() : own;
        SubjectLimits second = request.isManaging() ? shared.withoutCalendar() : shared;
        List<String> needed = needed(route, request);
        Payer payer = request.isFreeOfCredits() ? null : charges.payer(request.space(), key, user);
        if (payer == null) {
            return limited(
                    key, user, owner, limiter.admit(first, second, needed, cost, !request.isTrial(), nowMillis), cost);
        }
        // Limits and balances are spent together or not at all. Nothing takes their monitors in the other order.
        synchronized (payer.firstLock()) {
            synchronized (payer.secondLock()) {
                payer.look();
                boolean spends = !request.isTrial() && payer.covers(cost);
                return Charges.settle(
                        payer,
                        limited(key, user, owner, limiter.admit(first, second, needed, cost, spends, nowMillis), cost),
                        spends);
            }
        }
    }

    private static CheckResult limited(
            @Nullable KnownKey key,
            @Nullable String user,
            @Nullable OwnerAllowance owner,
            @Nullable LimitStatus quota,
            long cost) {
        boolean admitted = quota == null || quota.admitted();
        return new CheckResult(
                admitted ? CheckCode.VALID : CheckCode.RATE_LIMITED,
                key,
                user,
                key != null && admitted ? key.scopes() : null,
                null,
                quota,
                null,
                owner != null && admitted ? owner.plan().name() : null,
                cost,
                Payer.NO_BALANCE);
    }

    private static List<String> needed(Space.@Nullable Route route, CheckRequest request) {
        if (route == null || request.scopes().isEmpty()) {
            return route == null ? request.scopes() : route.scopes();
        }
        return Stream.concat(route.scopes().stream(), request.scopes().stream()).toList();
    }

    private static CheckCode standing(KnownKey key, CheckRequest request, long nowMillis) {
        return switch (key.statusAt(nowMillis)) {
            case REVOKED -> CheckCode.REVOKED;
            case EXPIRED -> CheckCode.EXPIRED;
            case DISABLED -> CheckCode.DISABLED;
            case ACTIVE -> {
                if (!key.ownerEnabled()) {
                    yield CheckCode.OWNER_DISABLED;
                }
                yield isAllowedAddress(key.allowedIps(), request) ? CheckCode.VALID : CheckCode.IP_NOT_ALLOWED;
            }
        };
    }

    private static boolean isAllowedAddress(@Nullable IpRanges allowed, CheckRequest request) {
        if (allowed == null) {
            return true;
        }
        IpAddress address = request.address();
        IpAddress relay = request.relay();
        return address != null && allowed.contains(address) && (relay == null || allowed.contains(relay));
    }

    private static @Nullable String firstMissing(EffectiveScopes scopes, List<String> needed) {
        for (int i = 0; i < needed.size(); i++) {
            if (!scopes.allows(needed.get(i))) {
                return needed.get(i);
            }
        }
        return null;
    }

    private static List<String> allMissing(EffectiveScopes scopes, Space.@Nullable Route route, CheckRequest request) {
        return needed(route, request).stream()
                .filter(scope -> !scopes.allows(scope))
                .distinct()
                .toList();
    }

    private static CheckResult refuse(CheckCode code, KnownKey key, @Nullable List<String> missingScopes) {
        return new CheckResult(code, key, null, null, missingScopes, null, null, null, 0, Payer.NO_BALANCE);
    }
}

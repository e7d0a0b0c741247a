package dev.keyward.api.access;

import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.http.PresentedKeys;
import dev.keyward.api.login.Logins;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Credential;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.limits.LimitStatus;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.util.HttpString;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which end user a self-service request comes from. The credential gives the space and the owner. */
public final class UserAuthenticator {
    private static final HttpString SPACE_HEADER = new HttpString("Keyward-Space");

    /**
     * A credential that one space knows, and what its check came to.
     *
     * @param user null if it was refused
     */
    public record Attempt(
            Space space,
            @Nullable LimitStatus quota,
            @Nullable User user,
            @Nullable ErrorAnswer refusal) {}

    /** A space that knows the request's credential, and the way to check it there. A dead key is revoked or expired. */
    private record Candidate(Space space, boolean dead, Function<Terms, Attempt> attempt) {}

    /** Makes a credential's check, and charges for it or not. It throws if a safety call is one too many. */
    private interface Terms {
        CheckResult check(Supplier<CheckRequest> request, ChainId owner, Actor actor);
    }

    private final Verifier verifier;
    private final Logins logins;
    private final LeakResponseAllowance reserve = new LeakResponseAllowance(System::nanoTime);

    public UserAuthenticator(Verifier verifier, Logins logins) {
        this.verifier = verifier;
        this.logins = logins;
    }

    /** Checks the credential, which spends the owner's limits. Throws if no one space can be told from the request. */
    public Attempt admit(Peer peer, @Nullable LeakResponseCall call) {
        return attempt(peer, charged(call));
    }

    /** Checks an admitted credential as it stands now. This spends nothing, and is no use of a key. */
    public Attempt admitAgain(Peer peer) {
        return attempt(peer, freeOfCharge());
    }

    private Attempt attempt(Peer peer, Terms terms) {
        String named = peer.headers().getFirst(SPACE_HEADER);
        Collection<SpacePolicy> spaces = named == null ? verifier.spaces() : List.of(verifier.space(named.strip()));
        List<String> credentials = Stream.concat(
                        PresentedKeys.apiKeys(peer.headers()).stream(), PresentedKeys.bearers(peer.headers()).stream())
                .distinct()
                .toList();
        List<Candidate> known = new ArrayList<>();
        for (String credential : credentials) {
            for (SpacePolicy space : spaces) {
                CheckResult trial =
                        verifier.check(CheckRequest.ofKey(space.file().id(), credential)
                                .managing()
                                .asTrial());
                StateRecord.OfSecret key = trial.key();
                if (key != null) {
                    known.add(new Candidate(
                            space.file(),
                            trial.code().status() == 401,
                            on -> withKey(space, key, credential, peer, on)));
                }
            }
        }
        if (known.isEmpty()) {
            for (String token : PresentedKeys.bearers(peer.headers())) {
                SpaceLogin.among(spaces, logins, token)
                        .forEach(login -> known.add(
                                new Candidate(login.space().file(), false, on -> withLogin(login, peer, on))));
            }
        }
        if (known.size() == 1) {
            return decide(known.get(0), terms);
        }
        if (known.size() > 1 && credentials.size() == 1) {
            return decide(choose(known), terms);
        }
        Refusal unknown = Refusal.of(
                ErrorCode.UNAUTHORIZED,
                known.isEmpty()
                        ? SpaceLogin.whyUnknown(spaces, logins, peer.headers())
                        : "The request has two different credentials. Send one.");
        return refuseInOwnWords(spaces, unknown);
    }

    /** Admits the holder of a key page as a login would be: the space must be on, and the call spends the owner's limits. */
    public User admitToPortal(
            ChainId chain, @Nullable LinkCredential source, Peer peer, @Nullable LeakResponseCall call) {
        return portalUser(chain, source, peer, charged(call));
    }

    /** As {@link #admitAgain}, for the holder of a key page. */
    public User admitToPortalAgain(ChainId chain, @Nullable LinkCredential source, Peer peer) {
        return portalUser(chain, source, peer, freeOfCharge());
    }

    private User portalUser(ChainId chain, @Nullable LinkCredential source, Peer peer, Terms terms) {
        SpacePolicy space = verifier.space(chain.space());
        String owner = chain.requireOwner();
        Actor actor = peer.actor(Actor.Kind.PORTAL, owner, space).through(source == null ? null : source.via());
        CheckResult result =
                terms.check(() -> new CheckRequest(chain.space(), new Credential.User(owner)).managing(), chain, actor);
        if (!result.isValid()) {
            throw CheckRefusals.of(result).exception();
        }
        return new User(actor, space.file(), owner, null, null);
    }

    /** The one space that would admit the credential, whatever its limits; if none would, where it is least dead. */
    private Candidate choose(List<Candidate> known) {
        List<Candidate> admitting = known.stream()
                .filter(each -> decide(each, freeOfCharge()).user() != null)
                .toList();
        if (admitting.size() > 1) {
            throw Refusal.invalid(
                            SPACE_HEADER.toString(),
                            "is needed: the credential is valid in more than one space. Send the space's id in that header.")
                    .exception();
        }
        return admitting.isEmpty()
                ? Collections.min(
                        known,
                        Comparator.comparing(Candidate::dead)
                                .thenComparing(each -> each.space().id()))
                : admitting.get(0);
    }

    private static Attempt decide(Candidate candidate, Terms terms) {
        try {
            return candidate.attempt().apply(terms);
        } catch (RefusedException e) {
            return refused(candidate.space(), e.refusal());
        }
    }

    private Terms freeOfCharge() {
        return (request, owner, actor) ->
                verifier.check(request.get().costing(0).asTrial());
    }

    /** A safety call spends the limits while they last, and then the reserve. */
    private Terms charged(@Nullable LeakResponseCall call) {
        if (call == null) {
            return (request, owner, actor) -> verifier.check(request.get());
        }
        return (request, owner, actor) -> {
            // The trial keeps a call that the reserve admits from being counted as refused.
            if (verifier.check(request.get().asTrial()).code() != CheckCode.RATE_LIMITED) {
                CheckResult result = verifier.check(request.get());
                if (result.code() != CheckCode.RATE_LIMITED) {
                    return result;
                }
            }
            reserve.take(owner, actor, call).ifPresent(refusal -> {
                throw refusal.exception();
            });
            return verifier.check(request.get().costing(0));
        };
    }

    /** Where only one space can be meant, its custom error applies also to a credential that it does not know. */
    private static Attempt refuseInOwnWords(Collection<SpacePolicy> spaces, Refusal refusal) {
        List<Space> meant = spaces.stream()
                .map(SpacePolicy::file)
                .filter(Space::offersSelfService)
                .toList();
        if (meant.size() != 1) {
            throw refusal.exception();
        }
        return refused(meant.get(0), refusal);
    }

    private Attempt withLogin(SpaceLogin verified, Peer peer, Terms terms) {
        Space space = verified.space().file();
        Logins.Login login = verified.login();
        Actor actor = peer.actor(Actor.Kind.USER, login.subject(), verified.space());
        CheckResult result = terms.check(
                () -> new CheckRequest(space.id(), new Credential.User(login.owner())).managing(),
                new ChainId(space.id(), login.owner()),
                actor);
        if (!result.isValid()) {
            return refused(space, result);
        }
        return new Attempt(
                space, result.quota(), new User(actor, space, login.owner(), login.adminClaim(), null), null);
    }

    private Attempt withKey(SpacePolicy policy, StateRecord.OfSecret found, String secret, Peer peer, Terms terms) {
        Space space = policy.file();
        String manageScope = space.selfService().manageScope();
        Supplier<CheckRequest> request =
                () -> peer.locate(CheckRequest.ofKey(space.id(), secret).managing(), policy);
        CheckResult trial = verifier.check(request.get().asTrial());
        if (trial.code().status() != 401) {
            if (manageScope == null) {
                return refused(
                        space,
                        Refusal.of(ErrorCode.FORBIDDEN, "Keys of this space cannot manage keys. Send a login token."));
            }
            if (trial.key() != null && trial.key().graceEndsAt() != null) {
                return refused(
                        space,
                        Refusal.of(
                                ErrorCode.FORBIDDEN,
                                "This secret has been replaced, and manages nothing. Use the new one."));
            }
        }
        Actor actor = peer.actor(Actor.Kind.KEY, found.keyId().value(), policy);
        CheckResult result = terms.check(
                () -> request.get().needing(manageScope == null ? List.of() : List.of(manageScope)),
                found.chain(),
                actor);
        StateRecord.OfSecret key = result.key();
        if (key == null || result.scopes() == null) {
            return refused(space, result);
        }
        // The replica may have moved between the two checks.
        if (manageScope == null || key.graceEndsAt() != null) {
            return refused(
                    space, Refusal.of(ErrorCode.FORBIDDEN, "This secret manages nothing. Use a current managing key."));
        }
        return new Attempt(
                space,
                result.quota(),
                new User(actor, space, key.owner(), null, new User.ManagingKey(key, result.scopes())),
                null);
    }

    private static Attempt refused(Space space, CheckResult result) {
        ErrorAnswer answer = space.customError(result.code().name()).isPresent()
                ? ErrorAnswer.of(result, space)
                : ErrorAnswer.of(CheckRefusals.of(result), space);
        return new Attempt(space, result.quota(), null, answer);
    }

    private static Attempt refused(Space space, Refusal refusal) {
        return new Attempt(space, null, null, ErrorAnswer.of(refusal, space));
    }
}

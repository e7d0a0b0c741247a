package dev.keyward.api.access;

import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.http.PresentedKeys;
import dev.keyward.api.login.Logins;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Credential;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.limits.Quota;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.util.HttpString;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which end user a self-service request comes from. The credential gives the space and the owner. */
public final class Users {
    private static final HttpString SPACE_HEADER = new HttpString("Keyward-Space");

    /**
     * A credential that one space knows, and what its check came to.
     *
     * @param user null if it was refused
     */
    public record Attempt(
            Space space,
            @Nullable Quota quota,
            @Nullable User user,
            @Nullable ErrorAnswer refusal) {}

    private final Verifier verifier;
    private final Logins logins;

    public Users(Verifier verifier, Logins logins) {
        this.verifier = verifier;
        this.logins = logins;
    }

    /** Checks the credential, which spends the owner's limits. Throws if no one space can be told from the request. */
    public Attempt admit(Peer peer) {
        return attempt(peer, UnaryOperator.identity());
    }

    /** Checks an admitted credential as it stands now. This spends nothing, and is no use of a key. */
    public Attempt admitAgain(Peer peer) {
        return attempt(peer, Users::freeOfCharge);
    }

    private Attempt attempt(Peer peer, UnaryOperator<CheckRequest> terms) {
        String named = peer.headers().getFirst(SPACE_HEADER);
        Collection<SpacePolicy> spaces = named == null ? verifier.spaces() : List.of(verifier.space(named.strip()));
        List<String> credentials = Stream.concat(
                        PresentedKeys.apiKeys(peer.headers()).stream(), PresentedKeys.bearers(peer.headers()).stream())
                .distinct()
                .toList();
        List<Supplier<Attempt>> known = new ArrayList<>();
        for (String credential : credentials) {
            spaces.stream()
                    .filter(space ->
                            verifier.check(CheckRequest.ofKey(space.file().id(), credential)
                                                    .asTrial())
                                            .key()
                                    != null)
                    .forEach(space -> known.add(() -> withKey(space, credential, peer, terms)));
        }
        if (known.isEmpty()) {
            for (String token : PresentedKeys.bearers(peer.headers())) {
                SpaceLogin.among(spaces, logins, token)
                        .forEach(login -> known.add(() -> withLogin(login, peer, terms)));
            }
        }
        if (known.size() == 1) {
            return known.get(0).get();
        }
        if (known.size() > 1 && credentials.size() == 1) {
            throw Refusal.invalid(
                            SPACE_HEADER.toString(),
                            "is needed: the credential is valid in more than one space. Send the space's id in that header.")
                    .exception();
        }
        Refusal unknown = Refusal.of(
                ErrorCode.UNAUTHORIZED,
                known.isEmpty()
                        ? SpaceLogin.whyUnknown(spaces, logins, peer.headers())
                        : "The request has two different credentials. Send one.");
        return refuseInOwnWords(spaces, unknown);
    }

    /** Admits the holder of a key page as a login would be: the space must be on, and the call spends the owner's limits. */
    public User admitToPortal(ChainId chain, Peer peer) {
        return portalUser(chain, peer, UnaryOperator.identity());
    }

    /** As {@link #admitAgain}, for the holder of a key page. */
    public User admitToPortalAgain(ChainId chain, Peer peer) {
        return portalUser(chain, peer, Users::freeOfCharge);
    }

    private User portalUser(ChainId chain, Peer peer, UnaryOperator<CheckRequest> terms) {
        SpacePolicy space = verifier.space(chain.space());
        String owner = chain.requireOwner();
        CheckResult result = verifier.check(terms.apply(new CheckRequest(chain.space(), new Credential.User(owner))));
        if (!result.isValid()) {
            throw CheckRefusals.of(result).exception();
        }
        return new User(peer.actor(Actor.Kind.PORTAL, owner, space), space.file(), owner, false, null);
    }

    private static CheckRequest freeOfCharge(CheckRequest request) {
        return request.costing(0).asTrial();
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

    private Attempt withLogin(SpaceLogin verified, Peer peer, UnaryOperator<CheckRequest> terms) {
        Space space = verified.space().file();
        Logins.Login login = verified.login();
        CheckResult result =
                verifier.check(terms.apply(new CheckRequest(space.id(), new Credential.User(login.owner()))));
        if (!result.isValid()) {
            return refused(space, result);
        }
        Actor actor = peer.actor(Actor.Kind.USER, login.subject(), verified.space());
        return new Attempt(space, result.quota(), new User(actor, space, login.owner(), login.admin(), null), null);
    }

    private Attempt withKey(SpacePolicy policy, String secret, Peer peer, UnaryOperator<CheckRequest> terms) {
        Space space = policy.file();
        String manageScope = space.selfService().manageScope();
        Supplier<CheckRequest> request = () -> terms.apply(peer.locate(CheckRequest.ofKey(space.id(), secret), policy));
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
        CheckResult result =
                verifier.check(request.get().needing(manageScope == null ? List.of() : List.of(manageScope)));
        StateRecord.OfSecret key = result.key();
        if (key == null || result.scopes() == null) {
            return refused(space, result);
        }
        // The replica may have moved between the two checks.
        if (manageScope == null || key.graceEndsAt() != null) {
            return refused(
                    space, Refusal.of(ErrorCode.FORBIDDEN, "This secret manages nothing. Use a current managing key."));
        }
        Actor actor = peer.actor(Actor.Kind.KEY, key.keyId().value(), policy);
        return new Attempt(
                space,
                result.quota(),
                new User(actor, space, key.owner(), false, new User.ManagingKey(key, result.scopes())),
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

package dev.keyward.api.access;

import dev.keyward.api.http.PresentedKeys;
import dev.keyward.api.login.Logins;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Verifier;
import io.undertow.util.HeaderMap;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which administrator a credential stands for: the root key, an admin key, a login with the admin claim, or the ticket of a single sign-on. */
public final class AdminAuthenticator {
    private static final List<String> EVERYTHING = List.of("*");

    private final Digest rootKey;
    private final Verifier verifier;
    private final Logins logins;
    private final LinkCredentials sources;
    private final @Nullable SsoTickets tickets;

    public AdminAuthenticator(Secret rootKey, Verifier verifier, Logins logins, @Nullable SsoTickets tickets) {
        this.rootKey = rootKey.digest();
        this.verifier = verifier;
        this.logins = logins;
        this.sources = new LinkCredentials(this.rootKey, verifier, logins, tickets);
        this.tickets = tickets;
    }

    /** The one bearer value of a request. */
    public static String credential(HeaderMap headers) {
        List<String> bearers = PresentedKeys.bearers(headers);
        if (bearers.size() != 1) {
            throw new RefusedException(
                    ErrorCode.UNAUTHORIZED,
                    "Send one credential, as 'Authorization: Bearer' and the root key, an admin key or an administrator's login token.");
        }
        return bearers.get(0);
    }

    /** Identifies the caller and requires the right. For an admin key this is a check: it spends limits, and is a use. */
    public Admin admit(String credential, Peer peer, AdminRight right, @Nullable String space) {
        Admin admin = identify(credential, peer, true);
        if (admin.actor().kind() == Actor.Kind.ADMIN_KEY) {
            boolean allowed = admin.may(right, space);
            CheckResult result = verifier.check(adminKey(credential, peer).needing(allowed ? List.of() : EVERYTHING));
            if (allowed && !result.isValid()) {
                throw CheckRefusals.of(result).exception();
            }
        }
        admin.require(right, space);
        return admin;
    }

    /** Identifies the caller, and counts as no use of an admin key. */
    public Admin identify(String credential, Peer peer) {
        return identify(credential, peer, false);
    }

    /** Refuses the holder of a link, or of its page, once the credential that made it could not make it again. */
    public void requireStanding(@Nullable LinkCredential source, String space) {
        // Only a node of release 0.1 makes a link with no source, and that ends within 70 minutes.
        if (source != null && !sources.stands(source, space, Instant.now())) {
            throw new RefusedException(
                    ErrorCode.UNAUTHORIZED,
                    "The credential that made this link has ended or lost its rights. Get a new link from where you got it.");
        }
    }

    private Admin identify(String credential, Peer peer, boolean countRefusal) {
        // Digests are compared, so the time taken says nothing about the key. It works also while the verifier does
        // not.
        if (Secret.of(credential).digest().equals(rootKey)) {
            Actor root = peer.actor(Actor.Kind.ROOT, "root", verifier.isReady() ? verifier.space(Space.ADMIN) : null);
            return holding(root, credential, EVERYTHING);
        }
        if (tickets != null && SsoTickets.isTicket(credential)) {
            return withTicket(tickets, credential, peer);
        }
        CheckResult trial = verifier.check(adminKey(credential, peer).costing(0).asTrial());
        if (trial.key() == null) {
            return withLogin(credential, peer).orElseThrow(() -> unknown(credential));
        }
        EffectiveScopes scopes = trial.scopes();
        if (scopes == null) {
            if (countRefusal) {
                var unused = verifier.check(adminKey(credential, peer));
            }
            throw CheckRefusals.of(trial).exception();
        }
        Actor actor = peer.actor(Actor.Kind.ADMIN_KEY, trial.key().keyId().value(), verifier.space(Space.ADMIN));
        return new Admin(actor, scopes.names(), scopes::allows, space -> sources.of(actor, credential, space));
    }

    private Admin withTicket(SsoTickets tickets, String credential, Peer peer) {
        SsoTickets.Ticket ticket = tickets.open(credential, SsoTickets.Use.SESSION, Instant.now())
                .orElseThrow(() -> new RefusedException(
                        ErrorCode.UNAUTHORIZED,
                        "Your single sign-on has ended, or your groups have lost their grants."));
        Actor actor = peer.actor(Actor.Kind.ADMIN_LOGIN, ticket.name(), verifier.space(Space.ADMIN));
        return Admin.holding(actor, tickets.scopes(ticket), space -> tickets.forLink(ticket));
    }

    private Admin holding(Actor actor, String credential, List<String> scopes) {
        return Admin.holding(actor, scopes, space -> sources.of(actor, credential, space));
    }

    private CheckRequest adminKey(String credential, Peer peer) {
        return peer.locate(CheckRequest.ofKey(Space.ADMIN, credential), verifier.space(Space.ADMIN));
    }

    /** A valid login without the claim is an administrator of nothing. */
    private Optional<Admin> withLogin(String token, Peer peer) {
        List<SpaceLogin> valid = SpaceLogin.among(verifier.spaces(), logins, token);
        List<String> scopes = valid.stream()
                .filter(each -> each.login().admin())
                .flatMap(each -> Stream.of("read:", "write:", "audit:")
                        .map(verb -> verb + each.space().file().id()))
                .toList();
        // A space in which it is no administrator may name it by another claim, and must not name the actor.
        return valid.stream()
                .min(Comparator.comparing(each -> !each.login().admin()))
                .map(first -> holding(
                        peer.actor(Actor.Kind.ADMIN_LOGIN, first.login().subject(), first.space()), token, scopes));
    }

    private RefusedException unknown(String credential) {
        boolean customersKey = verifier.spaces().stream()
                .map(space -> verifier.check(CheckRequest.ofKey(space.file().id(), credential)
                        .freeOfCredits()
                        .asTrial()))
                .anyMatch(result -> result.key() != null && result.code().status() != 401);
        return customersKey
                ? new RefusedException(
                        ErrorCode.FORBIDDEN,
                        "That is a customer's key. The admin routes take the root key, or a key of the space _admin.")
                : new RefusedException(
                        ErrorCode.UNAUTHORIZED,
                        SpaceLogin.whyRefused(verifier.spaces(), logins, credential)
                                .orElse(
                                        "The credential is not known, or has expired. Send the root key, an admin key or an administrator's login token."));
    }
}

package dev.keyward.api.access;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jwt.SignedJWT;
import dev.keyward.api.login.Logins;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.Credential;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.SpacePolicy;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Describes the credential that makes a link, and later tells whether it could still make that link. */
final class LinkCredentials {
    private final Digest rootKey;
    private final Verifier verifier;
    private final Logins logins;
    private final @Nullable SsoTickets tickets;

    LinkCredentials(Digest rootKey, Verifier verifier, Logins logins, @Nullable SsoTickets tickets) {
        this.tickets = tickets;
        this.rootKey = rootKey;
        this.verifier = verifier;
        this.logins = logins;
    }

    /** For a credential that has been identified as this actor. */
    LinkCredential of(Actor actor, String credential, String space) {
        Actor.Via via = new Actor.Via(actor.kind(), actor.id());
        return actor.kind() == Actor.Kind.ADMIN_LOGIN
                ? new LinkCredential(via, null, loginRules(verifier.space(space)), expiry(credential), credential)
                : new LinkCredential(via, actor.address(), Secret.of(credential).digest(), null, null);
    }

    /** This is no use of an admin key, and asks nothing of its limits. */
    boolean stands(LinkCredential source, String space, Instant now) {
        String token = source.token();
        if (token != null && SsoTickets.isTicket(token)) {
            return tickets != null && tickets.mayLink(token, space, now);
        }
        return switch (source.via().kind()) {
            case ROOT -> source.digest().equals(rootKey);
            case ADMIN_KEY -> keyStands(source, space);
            case ADMIN_LOGIN -> loginStands(source, verifier.space(space), now);
            case USER, KEY, PORTAL, SYSTEM -> false;
        };
    }

    private boolean keyStands(LinkCredential source, String space) {
        String address = source.address();
        EffectiveScopes scopes = verifier.check(
                        new CheckRequest(Space.ADMIN, new Credential.EarlierKey(source.digest()))
                                .from(() -> address == null ? null : IpAddress.parse(address))
                                .costing(0)
                                .asTrial())
                .scopes();
        return scopes != null && AdminRight.WRITE.isGivenBy(scopes::allows, space);
    }

    private boolean loginStands(LinkCredential source, SpacePolicy space, Instant now) {
        String token = source.token();
        return now.isBefore(requireNonNull(source.expiresAt()))
                && source.digest().equals(loginRules(space))
                && (token == null
                        || SpaceLogin.among(List.of(space), logins, token).stream()
                                .anyMatch(valid -> valid.login().admin()));
    }

    private static Digest loginRules(SpacePolicy space) {
        Space file = space.file();
        return Digest.of(Json.bytes(Json.tree(file.extraLogins() == null ? file.login() : file.logins())));
    }

    private static Instant expiry(String verifiedToken) {
        try {
            Instant expiry = SignedJWT.parse(verifiedToken)
                    .getJWTClaimsSet()
                    .getExpirationTime()
                    .toInstant();
            // Some issuers give milliseconds for seconds, and RFC 3339 has no such year.
            Instant afterAnySession = Instant.now().plus(Duration.ofDays(1));
            return expiry.isBefore(afterAnySession) ? expiry : afterAnySession;
        } catch (ParseException e) {
            throw new IllegalStateException("A token that was verified does not parse", e);
        }
    }
}

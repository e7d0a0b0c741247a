package dev.keyward.api.access;

import dev.keyward.api.http.PresentedKeys;
import dev.keyward.api.login.LoginOutcome;
import dev.keyward.api.login.Logins;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.util.HeaderMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A login token, as one space verified it. */
record SpaceLogin(SpacePolicy space, Logins.Login login) {
    /** The spaces in which the token is valid. If none is and one could not tell, that outage is thrown. */
    static List<SpaceLogin> among(Collection<SpacePolicy> spaces, Logins logins, String token) {
        String issuer = Logins.claimedIssuer(token).orElse(null);
        List<SpaceLogin> valid = new ArrayList<>();
        String outage = null;
        for (SpacePolicy space : spaces) {
            if (issuer != null && Logins.isMeantFor(space.file(), issuer)) {
                LoginOutcome outcome = logins.check(space.file(), token);
                if (outcome instanceof Logins.Login login) {
                    valid.add(new SpaceLogin(space, login));
                } else if (outcome instanceof LoginOutcome.Refused refused
                        && refused.cause() == LoginOutcome.Cause.OUTAGE) {
                    outage = refused.message();
                }
            }
        }
        if (valid.isEmpty() && outage != null) {
            throw new RefusedException(ErrorCode.UNAVAILABLE, outage);
        }
        return valid;
    }

    /** Why a token is valid in none of the spaces, as the one that it came closest to says; empty if it is no token. */
    static Optional<String> whyRefused(Collection<SpacePolicy> spaces, Logins logins, String token) {
        if (!Logins.isToken(token)) {
            return Optional.empty();
        }
        String issuer = Logins.claimedIssuer(token).orElse("");
        return spaces.stream()
                .filter(space -> Logins.isMeantFor(space.file(), issuer))
                .map(space -> logins.peek(space.file(), token))
                .flatMap(outcome ->
                        outcome instanceof LoginOutcome.Refused refused ? Stream.of(refused) : Stream.empty())
                .max(Comparator.comparing(LoginOutcome.Refused::cause))
                .map(LoginOutcome.Refused::message)
                .or(() -> Optional.of("The login token is from an unknown issuer: its 'iss' is missing, or is not the"
                        + " space's login.issuer."));
    }

    /** What to tell the caller of a self-service route whose credential none of the spaces accepts. */
    static String whyUnknown(Collection<SpacePolicy> spaces, Logins logins, HeaderMap headers) {
        List<Space> meant = spaces.stream()
                .map(SpacePolicy::file)
                .filter(Space::offersSelfService)
                .toList();
        return PresentedKeys.bearers(headers).stream()
                .flatMap(token -> whyRefused(spaces, logins, token).stream())
                .findFirst()
                .orElse("The credential is missing, not known or expired. Send your login token or a managing key as"
                        + " 'Authorization: Bearer'."
                        + (meant.size() == 1
                                ? " Keys start with '" + meant.get(0).keyPrefix() + "'."
                                : ""));
    }
}

package dev.keyward.api.check;

import dev.keyward.api.http.PresentedKeys;
import dev.keyward.api.login.LoginOutcome;
import dev.keyward.api.login.Logins;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.Credential;

/** Verifies the bearer values of a gateway's clients that have turned out to be no key. */
final class GatewayLogins implements PresentedKeys.LoginCheck {
    /** Breaks off a check before it counts, so that the request can wait for the key of its token. */
    static final class KeyMissing extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final transient Space space;
        final transient String token;

        private KeyMissing(Space space, String token) {
            super(null, null, false, false);
            this.space = space;
            this.token = token;
        }
    }

    private final Logins logins;
    private final boolean mayWait;

    GatewayLogins(Logins logins, boolean mayWait) {
        this.logins = logins;
        this.mayWait = mayWait;
    }

    /** The wait asks for the fetch, so this need not. */
    @Override
    public Credential.Login of(Space space, String token) {
        LoginOutcome outcome = logins.peek(space, token);
        if (!(outcome instanceof LoginOutcome.Refused refused)) {
            return new Credential.User(((Logins.Login) outcome).owner());
        }
        if (mayWait && refused.lacksOnlyAKey()) {
            throw new KeyMissing(space, token);
        }
        return switch (refused.cause()) {
            case OUTAGE -> throw new RefusedException(ErrorCode.UNAVAILABLE, refused.message());
            case NO_TOKEN -> new Credential.InvalidLogin(refused.message() + aboutKeys(space));
            default -> new Credential.InvalidLogin(refused.message());
        };
    }

    private static String aboutKeys(Space space) {
        boolean asBearer = space.gateway().credentials().contains(Space.Gateway.BEARER);
        return " This API's keys start with '" + space.keyPrefix() + "'" + (asBearer ? "." : ", and go in X-API-Key.");
    }
}

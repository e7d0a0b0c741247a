package dev.keyward.api.routing;

import dev.keyward.api.http.PresentedKeys;
import dev.keyward.api.login.Logins;
import dev.keyward.api.login.SigningKeyWaits;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.server.HttpServerExchange;
import java.util.List;

/** Stands before the admin and self-service routes, so that the first token signed with an issuer's new key passes. */
public final class SigningKeyGate {
    private final Verifier verifier;
    private final SigningKeyWaits waits;

    public SigningKeyGate(Verifier verifier, Logins logins) {
        this.verifier = verifier;
        this.waits = new SigningKeyWaits(logins);
    }

    /** Runs {@code routes} on the I/O thread, at once for all but such a token. */
    public void then(HttpServerExchange exchange, Runnable routes) {
        List<String> bearers = PresentedKeys.bearers(exchange.getRequestHeaders());
        String issuer =
                bearers.size() == 1 ? Logins.claimedIssuer(bearers.get(0)).orElse(null) : null;
        if (issuer == null || !verifier.isReady()) {
            routes.run();
            return;
        }
        List<Space> spaces = verifier.spaces().stream()
                .map(SpacePolicy::file)
                .filter(space -> Logins.isMeantFor(space, issuer))
                .toList();
        waits.hold(exchange, spaces, bearers.get(0), routes);
    }
}

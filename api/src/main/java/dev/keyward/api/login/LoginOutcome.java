package dev.keyward.api.login;

/** What came of holding a login token against a space. */
public sealed interface LoginOutcome permits Logins.Login, LoginOutcome.Refused {

    /** Why a token was not accepted, in the order of the checks: the later, the more of the token was right. */
    enum Cause {
        NO_TOKEN,
        ISSUER,
        AUDIENCE,
        TIME,
        OWNER,
        SIGNATURE,
        /** The token may be valid, but this node lacks the space's keys. */
        OUTAGE
    }

    /** The message is for the caller, and repeats nothing of the token. */
    record Refused(Cause cause, String message) implements LoginOutcome {
        static Refused because(Cause cause, String problem) {
            return new Refused(cause, "The login token " + problem);
        }

        /** Whether the claims are right, so that only the key is in question. */
        public boolean lacksOnlyAKey() {
            return cause == Cause.SIGNATURE || cause == Cause.OUTAGE;
        }
    }
}

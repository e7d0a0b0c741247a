package dev.keyward.verifier;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.credits.Payer;
import dev.keyward.verifier.limits.LimitStatus;
import dev.keyward.verifier.replica.KnownKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a {@link CheckRequest}. A valid result has a key and its owner, or an owner alone for a login, or
 * neither for an anonymous caller.
 *
 * @param known the key, if the secret is known, valid or not
 * @param user the owner of a login
 * @param scopes the key's scopes in effect, if it is valid
 * @param missingScopes the needed scopes that it lacks, with {@link CheckCode#INSUFFICIENT_SCOPE}, or that its plan lacks
 * @param quota the tightest rate limit, if any applies and the check came as far as the limits
 * @param cause a message that says more than the code's own
 * @param plan of the owner, if the check is valid
 * @param cost what a valid check costs
 * @param credits what is left of the lowest balance, if it {@link #hasCredits}
 */
public record CheckResult(
        CheckCode code,
        @Nullable KnownKey known,
        @Nullable String user,
        @Nullable EffectiveScopes scopes,
        @Nullable List<String> missingScopes,
        @Nullable LimitStatus quota,
        @Nullable String cause,
        @Nullable String plan,
        long cost,
        long credits) {

    /** All of the known key's record. */
    public StateRecord.@Nullable OfSecret key() {
        return known == null ? null : known.record();
    }

    /** Of the key or the login. */
    public @Nullable String owner() {
        return known == null ? user : known.owner();
    }

    /** The first of the missing scopes, which messages name. */
    public @Nullable String missingScope() {
        return missingScopes == null ? null : missingScopes.get(0);
    }

    /** What to tell the caller: the cause, or the code's message, which names the missing scope if there is one. */
    public String message() {
        return cause != null ? cause : code.message().replace("{scope}", requireNonNullElse(missingScope(), ""));
    }

    public boolean isValid() {
        return code == CheckCode.VALID;
    }

    /** Whether the check came as far as a balance. */
    public boolean hasCredits() {
        return credits != Payer.NO_BALANCE;
    }

    CheckResult withCredits(long left) {
        return new CheckResult(code, known, user, scopes, missingScopes, quota, cause, plan, cost, left);
    }

    /** Has no quota, since no wait would help. */
    CheckResult uncovered(long balance) {
        return new CheckResult(CheckCode.NO_CREDITS, known, user, null, null, null, null, null, 0, balance);
    }

    static CheckResult bare(CheckCode code) {
        return new CheckResult(code, null, null, null, null, null, null, null, 0, Payer.NO_BALANCE);
    }

    static CheckResult because(CheckCode code, String cause) {
        return new CheckResult(code, null, null, null, null, null, cause, null, 0, Payer.NO_BALANCE);
    }
}

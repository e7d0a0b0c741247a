package dev.keyward.verifier.library;

import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.CheckResult;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The outcome of one check. */
public final class Verdict {
    private final CheckResult result;

    Verdict(CheckResult result) {
        this.result = result;
    }

    /** Whether the request may proceed. */
    public boolean isValid() {
        return result.isValid();
    }

    /** Why, or why not. {@link CheckCode#status} is the HTTP status to answer with. */
    public CheckCode code() {
        return result.code();
    }

    /** What to tell the caller, in English. It never holds the secret. */
    public String message() {
        return result.message();
    }

    /** With {@link CheckCode#INSUFFICIENT_SCOPE}, every needed scope that the key lacks; with {@link CheckCode#NOT_IN_PLAN}, that its plan lacks. */
    public List<String> missingScopes() {
        return result.missingScopes() == null ? List.of() : result.missingScopes();
    }

    /** With {@link CheckCode#RATE_LIMITED}, how long to wait from now, in whole seconds, as for {@code Retry-After}. */
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(result.quota())
                .filter(quota -> !quota.admitted())
                .map(quota -> Duration.ofSeconds(quota.secondsUntilReset(System.currentTimeMillis())));
    }

    /** The key's id, if the secret is known, valid or not. */
    public Optional<String> keyId() {
        return Optional.ofNullable(result.known()).map(key -> key.id().value());
    }

    /** The key's owner, if the secret is known, valid or not. */
    public Optional<String> owner() {
        return Optional.ofNullable(result.owner());
    }

    /** The plan of a valid key's owner, if it is on one. */
    public Optional<String> plan() {
        return Optional.ofNullable(result.plan());
    }

    /** A valid key's name. */
    public Optional<String> name() {
        return validKey().map(StateRecord.OfSecret::name);
    }

    /** A valid key's scopes in effect. To test for one, name it in the check: these may hold wildcards. */
    public List<String> scopes() {
        return result.scopes() == null ? List.of() : result.scopes().names();
    }

    /** What a wildcard in {@link #scopes} does not give, because the key's owner is denied it. */
    public List<String> deniedScopes() {
        return result.scopes() == null ? List.of() : result.scopes().exceptions();
    }

    /** A valid key's {@code meta}, as a JSON object. */
    public Optional<String> metaJson() {
        return validKey().map(StateRecord.OfSecret::meta);
    }

    /** When a valid key expires, if it does. */
    public Optional<Instant> expiresAt() {
        return validKey().map(StateRecord.OfSecret::expiresAt);
    }

    /** Where the key stands against its tightest rate limit, if one applies. */
    public Optional<RateLimitStatus> rateLimit() {
        return Optional.ofNullable(result.quota())
                .map(quota -> new RateLimitStatus(
                        quota.limit(), quota.remaining(), Instant.ofEpochSecond(quota.resetEpochSeconds())));
    }

    /** What is left of the lowest balance, if the key or its owner has one. */
    public Optional<Long> creditsRemaining() {
        return result.hasCredits() ? Optional.of(result.credits()) : Optional.empty();
    }

    @Override
    public String toString() {
        return code() + keyId().map(id -> " " + id).orElse("");
    }

    private Optional<StateRecord.OfSecret> validKey() {
        return isValid() ? Optional.ofNullable(result.key()) : Optional.empty();
    }
}

package dev.keyward.schemas.selfservice;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.keyward.schemas.credits.CreditsLeft;
import dev.keyward.schemas.keys.RateLimit;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An owner's API access, as its own users see it.
 *
 * @param canSwitch the space has an owner's switch, and no administrator keeps this owner off
 * @param limits those that all the owner's keys and logins share
 * @param credits the balance that they share; null if there is none
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record OwnAccess(
        String owner,
        boolean enabled,
        boolean canSwitch,
        @Nullable String plan,
        List<String> optInScopes,
        List<LimitLeft> limits,
        @Nullable CreditsLeft credits) {

    /** A limit, and what is left of it until {@code resetAt}. */
    public record LimitLeft(@JsonUnwrapped RateLimit rule, long remaining, Instant resetAt) {}
}

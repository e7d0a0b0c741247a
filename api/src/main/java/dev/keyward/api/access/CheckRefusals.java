package dev.keyward.api.access;

import static java.util.Objects.requireNonNull;

import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.verifier.CheckResult;

/** Says a refused check in the codes of the admin port. */
final class CheckRefusals {
    private CheckRefusals() {}

    static Refusal of(CheckResult refused) {
        CheckCode code = refused.code();
        String message = refused.message();
        if (code == CheckCode.RATE_LIMITED) {
            return Refusal.of(ErrorCode.RATE_LIMITED, message)
                    .retryAfter(requireNonNull(refused.quota()).secondsUntilReset(System.currentTimeMillis()));
        }
        if (code == CheckCode.OWNER_DISABLED) {
            return Refusal.of(ErrorCode.OWNER_DISABLED, message);
        }
        if (code == CheckCode.IP_NOT_ALLOWED) {
            return Refusal.of(
                    ErrorCode.FORBIDDEN,
                    message + " If the request came through a gateway, the space's gateway.trustedProxies must list"
                            + " that gateway's address.");
        }
        return Refusal.of(code.status() == 401 ? ErrorCode.UNAUTHORIZED : ErrorCode.FORBIDDEN, message);
    }
}

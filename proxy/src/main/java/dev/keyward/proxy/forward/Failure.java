package dev.keyward.proxy.forward;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;

/** Why a request got no whole answer from the API. */
public enum Failure {
    /** The API has certainly not seen it. */
    UNREACHED(ErrorCode.UPSTREAM_UNAVAILABLE, "The API cannot be reached. Retry shortly."),
    BROKEN(ErrorCode.UPSTREAM_UNAVAILABLE, "The connection to the API broke before it had answered."),
    MALFORMED(
            ErrorCode.UPSTREAM_UNAVAILABLE,
            "The API's answer has a status or a framing that the proxy cannot pass on."),
    TIMED_OUT(ErrorCode.UPSTREAM_TIMEOUT, "The API did not answer in time."),
    /** The client left or lost its access, or the node is stopping. */
    CANCELLED(ErrorCode.UNAVAILABLE, "The request was ended before the API had answered.");

    private final ErrorCode code;
    private final String message;

    Failure(ErrorCode code, String message) {
        this.code = code;
        this.message = message;
    }

    Refusal refusal() {
        return Refusal.of(code, message);
    }
}

package dev.keyward.schemas.errors;

/** Why an admin or self-service request was refused. */
public enum ErrorCode {
    INVALID_REQUEST(400),
    UNAUTHORIZED(401),
    FORBIDDEN(403),
    OWNER_DISABLED(403),
    NOT_FOUND(404),
    METHOD_NOT_ALLOWED(405),
    KEY_LIMIT_REACHED(409),
    KEY_REVOKED(409),
    IDEMPOTENCY_KEY_REUSED(409),
    /** Only the proxy raises it, as it does the next and the two about the upstream. None of them is ever stored. */
    IDEMPOTENCY_IN_PROGRESS(409),
    IDEMPOTENCY_OUTCOME_UNKNOWN(409),
    CONFLICT(409),
    /** Only api nodes raise it. In a reply or a command, a node of the first level could not read it. */
    UPGRADE_PENDING(409),
    PRECONDITION_FAILED(412),
    TOO_LARGE(413),
    CREATION_RATE_LIMITED(429),
    RATE_LIMITED(429),
    INTERNAL_ERROR(500),
    UPSTREAM_UNAVAILABLE(502),
    UPSTREAM_TIMEOUT(504),
    /** Nothing was done. */
    UNAVAILABLE(503),
    /** The command was sent and no reply came: it may or may not have taken effect. */
    OUTCOME_UNKNOWN(503);

    private final int status;

    ErrorCode(int status) {
        this.status = status;
    }

    /** The HTTP status. */
    public int status() {
        return status;
    }
}

package dev.keyward.schemas.errors;

import dev.keyward.schemas.codec.Since;

/** The outcome of a check. Where several apply, the one declared first is given. */
public enum CheckCode {
    HTTPS_REQUIRED(403, "This API accepts HTTPS only. Repeat the request over HTTPS."),
    SPACE_DISABLED(403, "This API is switched off. Ask its operator."),
    MISSING_KEY(401, "The request has no API key. Send one."),
    AMBIGUOUS_KEY(401, "The request has two different API keys. Send one."),
    INVALID_LOGIN(401, "The login token is invalid or has expired. Log in again."),
    UNKNOWN_KEY(401, "The API key is not known. Check that it was copied whole."),
    REVOKED(401, "The API key has been revoked. Use a new one."),
    EXPIRED(401, "The API key has expired. Use a new one."),
    DISABLED(403, "The API key is disabled. Ask an administrator to enable it."),
    OWNER_DISABLED(403, "API access is switched off for this key's owner. Ask an administrator."),
    IP_NOT_ALLOWED(403, "The API key may not be used from this address."),
    ROUTE_NOT_ALLOWED(403, "This route cannot be called with an API key."),
    INSUFFICIENT_SCOPE(403, "The API key lacks the scope '{scope}'. Use a key that has it."),
    @Since(2)
    NOT_IN_PLAN(403, "Your plan does not include the scope '{scope}'. Change to a plan that does."),
    RATE_LIMITED(429, "The rate limit is used up. Retry when its window ends."),
    @Since(2)
    NO_CREDITS(402, "The credits do not cover this request. Add credits, then retry."),
    VALID(200, "The request may proceed.");

    private final int status;
    private final String message;

    CheckCode(int status, String message) {
        this.status = status;
        this.message = message;
    }

    /** The HTTP status that a gateway answers with. */
    public int status() {
        return status;
    }

    /** What to tell the caller. {@code {scope}} stands for the missing scope. */
    public String message() {
        return message;
    }
}

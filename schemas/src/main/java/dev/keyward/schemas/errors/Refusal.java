package dev.keyward.schemas.errors;

import org.jspecify.annotations.Nullable;

/**
 * A request that was turned down. The message names the cause and the remedy, and never repeats a secret.
 *
 * @param field the path of the field at fault, such as {@code limits[0].windowSeconds}
 */
public record Refusal(
        ErrorCode code,
        String message,
        @Nullable String field,
        @Nullable Long retryAfterSeconds) {

    public static Refusal of(ErrorCode code, String message) {
        return new Refusal(code, message, null, null);
    }

    /** A fault in one field. {@code problem} continues a sentence that starts with the field's name. */
    public static Refusal invalid(String field, String problem) {
        return new Refusal(ErrorCode.INVALID_REQUEST, "'" + field + "' " + problem, field, null);
    }

    public static Refusal noSuchSpace(String id) {
        return of(
                ErrorCode.NOT_FOUND, "There is no space '" + Redaction.quotable(id) + "'. GET /v1/spaces lists them.");
    }

    public static Refusal noSuchKey() {
        return of(ErrorCode.NOT_FOUND, "There is no such key. Check its id, which starts with key_.");
    }

    public static Refusal noSuchWebhook() {
        return of(ErrorCode.NOT_FOUND, "There is no such webhook. Check its id, which starts with wh_.");
    }

    public static Refusal noTokens(String space) {
        return of(
                ErrorCode.NOT_FOUND,
                "The space '" + Redaction.quotable(space) + "' issues no access tokens. Add 'tokens' to its file.");
    }

    public static Refusal ownerDisabled() {
        return of(
                ErrorCode.OWNER_DISABLED,
                "API access is switched off for this owner. An administrator can switch it on.");
    }

    public Refusal retryAfter(long seconds) {
        return new Refusal(code, message, field, seconds);
    }

    public RefusedException exception() {
        return new RefusedException(this);
    }
}

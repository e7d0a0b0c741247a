package dev.keyward.schemas.requests;

import dev.keyward.schemas.input.InputValue;
import org.jspecify.annotations.Nullable;

/** A request to revoke a key, or all of an owner's. Its reason travels in the query. */
public record Revocation(@Nullable String reason) {
    private static final int MAX_REASON_CHARACTERS = 500;

    public static Revocation read(Query query) {
        return new Revocation(query.text("reason"));
    }

    /** The reason, which is refused if it is too long. Empty text is none. */
    public @Nullable String validReason() {
        return reason == null || reason.isEmpty()
                ? null
                : InputValue.of("reason", reason).text(MAX_REASON_CHARACTERS);
    }
}

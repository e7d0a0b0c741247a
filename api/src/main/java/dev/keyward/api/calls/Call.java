package dev.keyward.api.calls;

import dev.keyward.registry.client.RequestOrigin;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One use of an operation, by a caller who has been identified.
 *
 * @param idempotencyKey gives null if there is none. Only a write asks for it
 */
public record Call<C>(
        C caller,
        RequestOrigin origin,
        IfMatch ifMatch,
        Supplier<@Nullable IdempotencyKey> idempotencyKey,
        AnswerNotes notes) {

    /** A call with no condition and no idempotency key. */
    public static <C> Call<C> of(C caller, RequestOrigin origin, AnswerNotes notes) {
        return new Call<>(caller, origin, IfMatch.NONE, () -> null, notes);
    }

    public Call<C> onlyIf(IfMatch condition) {
        return new Call<>(caller, origin, condition, idempotencyKey, notes);
    }

    public Call<C> once(Supplier<@Nullable IdempotencyKey> key) {
        return new Call<>(caller, origin, ifMatch, key, notes);
    }
}

package dev.keyward.schemas.commands;

import static java.util.Objects.requireNonNull;

import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code replies} topic: either a result or a refusal.
 *
 * @param time when the command was decided; for a replay, when the first one was
 * @param sealed for a replay, what the first command's {@link Idempotency} carried
 */
public record Reply(
        Instant time,
        @Nullable Result result,
        @Nullable Refusal refusal,
        boolean replayed,
        @Nullable String sealed) {

    public static final JsonCodec<Reply> CODEC = new JsonCodec<>(Reply.class);

    public static Reply accepted(Instant time, Result result) {
        return new Reply(time, result, null, false, null);
    }

    public static Reply refused(Instant time, Refusal refusal) {
        return new Reply(time, null, refusal, false, null);
    }

    /** The result, or the refusal as a {@link RefusedException}. */
    public Result resultOrThrow() {
        if (result == null) {
            throw requireNonNull(refusal).exception();
        }
        return result;
    }

    /** As {@link #resultOrThrow()}, for a sender who knows the kind from its action. */
    public <R extends Result> R resultOrThrow(Class<R> kind) {
        return kind.cast(resultOrThrow());
    }
}

package dev.keyward.schemas.commands;

import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Versioned;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code commands} topic.
 *
 * @param id unique to one sending; the key of the reply
 * @param requestId the HTTP request, which the events name
 * @param deadline after this the command is refused, unless it only takes access away
 */
public record Command(
        String id,
        ChainId chain,
        Actor actor,
        String requestId,
        Instant deadline,
        @Nullable Idempotency idempotency,
        Action action)
        implements Versioned {

    public static final JsonCodec<Command> CODEC = new JsonCodec<>(Command.class, 2);

    @Override
    public int formatVersion() {
        return action.formatVersion();
    }
}

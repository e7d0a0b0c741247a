package dev.keyward.schemas.webhooks;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Since;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One request to a receiver.
 *
 * @param status of its answer; null if none came
 * @param error why it failed; null if it was delivered
 * @param answer the start of the answer's body, as one line of text
 */
@Since(2)
@JsonInclude(JsonInclude.Include.ALWAYS)
public record DeliveryAttempt(
        String eventId,
        String type,
        Instant time,
        long durationMillis,
        boolean delivered,
        @Nullable Integer status,
        @Nullable String error,
        @Nullable String answer) {
    public static final JsonCodec<DeliveryAttempt> CODEC = new JsonCodec<>(DeliveryAttempt.class);

    /** Its outcome, as a sentence. */
    public String summary() {
        return error != null ? error : "The receiver answered " + status + " in " + durationMillis + " ms.";
    }
}

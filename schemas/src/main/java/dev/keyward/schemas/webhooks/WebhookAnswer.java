package dev.keyward.schemas.webhooks;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A webhook as the API shows it.
 *
 * @param graceEndsAt until when the secret before the last rotation signs too
 * @param state only in the answer to a read
 * @param secret only in the answer that makes it
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record WebhookAnswer(
        String id,
        String space,
        String url,
        @Nullable List<String> types,
        @Nullable String description,
        boolean enabled,
        @Nullable String disabledReason,
        Instant createdAt,
        @Nullable Instant graceEndsAt,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable State state,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String secret) {

    /**
     * How deliveries stand.
     *
     * @param pendingEvents counted up to {@link #MAX_COUNTED}
     * @param lagSeconds the age of the next event to send
     */
    @JsonInclude(JsonInclude.Include.ALWAYS)
    public record State(
            Status status,
            int pendingEvents,
            long lagSeconds,
            @Nullable Instant failingSince,
            @Nullable Instant nextAttemptAt,
            @Nullable DeliveryAttempt lastFailure) {
        public static final int MAX_COUNTED = 10_000;
    }

    /** Whether events get through. */
    public enum Status {
        ACTIVE,
        FAILING,
        DISABLED,
        /** Its secret was sealed under a key that this node lacks. */
        NEEDS_SECRET;

        @JsonValue
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The answer to a deletion. */
    public record Deleted(String id, boolean deleted) {}

    public static WebhookAnswer of(Webhook webhook, Instant now, @Nullable State state, @Nullable String secret) {
        WebhookSettings settings = webhook.settings();
        Instant graceEndsAt = webhook.graceEndsAt();
        return new WebhookAnswer(
                webhook.id(),
                webhook.space(),
                settings.url(),
                settings.types(),
                settings.description(),
                settings.enabled(),
                webhook.disabledReason(),
                webhook.createdAt(),
                graceEndsAt != null && now.isBefore(graceEndsAt) ? graceEndsAt : null,
                state,
                secret);
    }

    @Override
    public String toString() {
        return "WebhookAnswer[" + id + "]";
    }
}

package dev.keyward.schemas.webhooks;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an administrator sets on a webhook.
 *
 * @param types the full names of the event types that it gets; null is all, also those of later releases
 */
public record WebhookSettings(
        String url, @Nullable List<String> types, @Nullable String description, boolean enabled) {}

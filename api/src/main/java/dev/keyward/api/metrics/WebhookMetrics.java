package dev.keyward.api.metrics;

import dev.keyward.webhooks.Deliveries;

/** How deliveries stand. Every api node reports on all webhooks, whichever node sends. */
public final class WebhookMetrics {
    private WebhookMetrics() {}

    public static void watch(Deliveries deliveries, Metrics metrics) {
        metrics.gauges(
                "webhook_lag_seconds",
                "The age of the oldest event that a webhook which is on has still to get.",
                "space",
                deliveries::lagSeconds);
        metrics.gauges("webhooks", "Webhooks by status.", "status", deliveries::byStatus);
        metrics.counters(
                "webhook_attempts", "This node's requests to receivers.", "outcome", deliveries::attemptCounts);
        metrics.gauge(
                "webhooks_under_previous_key",
                "Webhooks that still need KEYWARD_SEALING_KEY_PREVIOUS.",
                deliveries::underPreviousKey);
    }
}

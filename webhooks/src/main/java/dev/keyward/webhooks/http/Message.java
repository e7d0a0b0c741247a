package dev.keyward.webhooks.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.webhooks.Webhook;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** What a receiver is sent: one event, as the API shows it. Those of one {@code source} have an order. */
@SuppressWarnings("ArrayRecordComponent")
public record Message(String id, String type, String source, byte[] body) {
    public static Message of(ObjectNode event) {
        return new Message(
                event.path("id").asText(),
                event.path("type").asText(),
                event.path("source").asText(),
                Json.bytes(event));
    }

    /** An event that is in no history. */
    public static Message test(Webhook webhook, Instant now) {
        ObjectNode event = Json.object()
                .put("specversion", "1.0")
                .put("id", "evt_" + Base32.random(26))
                .put("source", ChainId.ofSpace(webhook.space()).source())
                .put("type", "dev.keyward.webhook.test")
                .put("subject", webhook.id())
                .put("time", now.truncatedTo(ChronoUnit.MILLIS).toString())
                .put("datacontenttype", "application/json");
        event.putObject("data").put("space", webhook.space()).put("webhookId", webhook.id());
        return of(event);
    }
}

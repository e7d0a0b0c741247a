package dev.keyward.schemas.events;

import dev.keyward.schemas.keys.Digest;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One link of a chain. {@link EventCodec} gives its stored form.
 *
 * @param id unique, and the record key, so that compaction keeps every event
 * @param sequence its place in the chain, from 1
 * @param previousHash the SHA-256 of the stored bytes of the event before it; null for the first
 * @param time never before that of the event before it
 */
public record Event(
        String id,
        ChainId chain,
        long sequence,
        @Nullable Digest previousHash,
        Instant time,
        Actor actor,
        String requestId,
        Change change) {

    public EventType type() {
        return EventType.of(change);
    }

    /** The id of the key or the webhook, the owner or the space, whichever changed. */
    String subject() {
        if (change instanceof Change.OfKey ofKey) {
            return ofKey.keyId().value();
        }
        if (change instanceof Change.OfWebhook ofWebhook) {
            return ofWebhook.webhookId();
        }
        if (change instanceof Change.OfCredits credits && credits.keyId() != null) {
            return credits.keyId().value();
        }
        if (change instanceof Change.QuotaReached quota && quota.keyId() != null) {
            return quota.keyId().value();
        }
        return chain.owner() == null ? chain.space() : chain.owner();
    }
}

package dev.keyward.registry.rules;

import dev.keyward.schemas.keys.Digest;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The end of a chain.
 *
 * @param hash of the stored bytes of its last event
 * @param liveKeys the owner's keys that are not revoked
 * @param created how many keys the owner has ever had made; imports do not count
 */
public record ChainHead(long sequence, @Nullable Digest hash, Instant time, long liveKeys, long created) {
    static final ChainHead EMPTY = new ChainHead(0, null, Instant.EPOCH, 0, 0);
}

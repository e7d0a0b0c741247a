package dev.keyward.registry.rules;

import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.commands.Idempotency;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Digest;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The first answer to each idempotency key, under {@code 'I' space owner digest}, and an index by age under
 * {@code 'X' millis(8) that-key}.
 */
public final class IdempotencyStore {
    private static final JsonCodec<Kept> CODEC = new JsonCodec<>(Kept.class);
    private static final int INDEX_PREFIX_BYTES = 1 + Long.BYTES;

    record Kept(
            Digest fingerprint,
            Instant time,
            Result result,
            @Nullable String sealed) {}

    private IdempotencyStore() {}

    /** Whether a key of the store is one of these. They are all in it that the events cannot give back. */
    public static boolean owns(byte[] key) {
        return key.length > 0 && (key[0] == 'I' || key[0] == 'X');
    }

    /** The index entries of what has expired lie from this key to {@link #lastExpired}. */
    public static byte[] firstExpired() {
        return new byte[] {'X'};
    }

    public static byte[] lastExpired(Instant now) {
        return indexPrefix(now.minus(Idempotency.KEPT_FOR)).toBytes();
    }

    /** Deletes an expired index entry and its answer, unless the idempotency key has been used again since. */
    public static void forget(StoreBatch store, byte[] indexKey, Instant now) {
        byte[] key = Arrays.copyOfRange(indexKey, INDEX_PREFIX_BYTES, indexKey.length);
        if (find(store, key, now) == null) {
            store.delete(key);
        }
        store.delete(indexKey);
    }

    /** The reply to a command that repeats an idempotency key; null if it is the first. */
    static @Nullable Reply replay(StoreBatch store, ChainId chain, Idempotency asked, Instant now) {
        Kept kept = find(store, keyOf(chain, asked), now);
        if (kept == null) {
            return null;
        }
        return kept.fingerprint().equals(asked.fingerprint())
                ? new Reply(kept.time(), kept.result(), null, true, kept.sealed())
                : Reply.refused(
                        now,
                        Refusal.of(
                                ErrorCode.IDEMPOTENCY_KEY_REUSED,
                                "That idempotency key came with another request or from another caller. Use a new one."));
    }

    static void keep(StoreBatch store, ChainId chain, Idempotency asked, Result result, Instant now) {
        byte[] key = keyOf(chain, asked);
        store.put(key, CODEC.encode(new Kept(asked.fingerprint(), now, result, asked.sealed())));
        store.put(indexPrefix(now).raw(key).toBytes(), new byte[] {1});
    }

    private static @Nullable Kept find(StoreBatch store, byte[] key, Instant now) {
        byte[] stored = store.get(key);
        Kept kept = stored == null ? null : CODEC.decode(stored);
        return kept != null && now.isBefore(kept.time().plus(Idempotency.KEPT_FOR)) ? kept : null;
    }

    private static byte[] keyOf(ChainId chain, Idempotency asked) {
        return Ledger.keyOf('I', chain).raw(asked.key().toBytes()).toBytes();
    }

    private static ByteWriter indexPrefix(Instant time) {
        return new ByteWriter().tag('X').fixed(time.toEpochMilli());
    }
}

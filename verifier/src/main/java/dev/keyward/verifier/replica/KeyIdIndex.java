package dev.keyward.verifier.replica;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.state.StateRecord;
import org.jspecify.annotations.Nullable;

/**
 * Finds a key by its id: {@code 'i' space keyId} in the replica's store holds the digest of one of its secrets. It doubles
 * the writes of a load, so only a verifier that can be asked by id keeps it.
 */
public final class KeyIdIndex {
    /** A store without the index must not be taken for one with it. */
    public static final int LAYOUT = Replica.LAYOUT + 1_000;

    private final LocalStore store;

    public KeyIdIndex(LocalStore store) {
        this.store = store;
    }

    public @Nullable Digest digestOf(String space, KeyId id) {
        byte[] digest = store.get(entry(space, id));
        return digest == null ? null : Digest.fromBytes(digest);
    }

    /** The current secret wins, since a retired one's record keeps the limits that the key had then. */
    public void note(StateRecord record, StoreBatch batch) {
        if (record instanceof StateRecord.OfSecret secret) {
            byte[] entry = entry(secret.space(), secret.keyId());
            if ((!secret.revoked() && secret.graceEndsAt() == null) || batch.get(entry) == null) {
                batch.put(entry, secret.digest().toBytes());
            }
        }
    }

    private static byte[] entry(String space, KeyId id) {
        return new ByteWriter().tag('i').text(space).text(id.value()).toBytes();
    }
}

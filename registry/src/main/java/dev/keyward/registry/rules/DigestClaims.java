package dev.keyward.registry.rules;

import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.commands.DigestClaim;
import dev.keyward.schemas.keys.KeyId;

/**
 * Who holds each imported digest, under {@code 'D' space digest} in the partition of the space's chain. Generated
 * secrets need no claim: nobody sees one before its event is committed, and an import reads the events first.
 */
public final class DigestClaims {
    private static final JsonCodec<Holder> HOLDERS = new JsonCodec<>(Holder.class);

    record Holder(String owner, KeyId keyId) {}

    private DigestClaims() {}

    /** Makes a claim unless the digest has one, and returns the one that holds. */
    public static DigestClaim take(StoreBatch store, String space, DigestClaim wanted) {
        byte[] key = new ByteWriter()
                .tag('D')
                .text(space)
                .raw(wanted.digest().toBytes())
                .toBytes();
        byte[] stored = store.get(key);
        if (stored == null) {
            store.put(key, HOLDERS.encode(new Holder(wanted.owner(), wanted.keyId())));
            return wanted;
        }
        Holder holder = HOLDERS.decode(stored);
        return new DigestClaim(wanted.digest(), holder.owner(), holder.keyId());
    }
}

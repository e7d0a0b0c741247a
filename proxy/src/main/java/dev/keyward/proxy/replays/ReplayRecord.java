package dev.keyward.proxy.replays;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.keys.Digest;
import org.jspecify.annotations.Nullable;

/**
 * A record of the replays topic.
 *
 * <pre>
 * key:   write(32)
 * value: version(1) step(1) target(32) attempt(16) sealed answer(the rest, with ANSWERED)
 * </pre>
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record ReplayRecord(Claim claim, Step step, byte[] sealedAnswer) {
    private static final int VERSION = 2;

    ReplayRecord(Claim claim, Step step) {
        this(claim, step, new byte[0]);
    }

    static ReplayRecord decode(byte @Nullable [] key, byte @Nullable [] value) {
        if (key == null || key.length != Digest.BYTES || value == null) {
            throw new UnreadableRecordException("the record lacks its key or its value");
        }
        ByteReader in = new ByteReader(value);
        int version = in.tag();
        if (version != VERSION) {
            throw new UnreadableRecordException("the record has format version " + version + ". Upgrade this node");
        }
        Step step = Step.ofTag(in.tag());
        return new ReplayRecord(Claim.read(Digest.fromBytes(key), in), step, in.rest());
    }

    byte[] key() {
        return claim.write().toBytes();
    }

    byte[] value() {
        return claim.writeTo(new ByteWriter().tag(VERSION).tag(step.tag))
                .raw(sealedAnswer)
                .toBytes();
    }
}

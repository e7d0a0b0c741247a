package dev.keyward.proxy.replays;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Digest;
import java.util.UUID;

/**
 * One attempt's bid to be the one that reaches the API.
 *
 * @param write of the space, the owner and the idempotency key
 * @param target of those three, the method and the URL
 * @param attempt drawn at random
 */
public record Claim(Digest write, Digest target, UUID attempt) {

    public static Claim of(String space, String owner, String key, String method, String url) {
        ByteWriter parts = new ByteWriter().text(space).text(owner).text(key);
        Digest write = Digest.of(parts.toBytes());
        return new Claim(write, Digest.of(parts.text(method).text(url).toBytes()), UUID.randomUUID());
    }

    /** Reads what {@link #writeTo} wrote. */
    static Claim read(Digest write, ByteReader in) {
        return new Claim(
                write, new Digest(in.fixed(), in.fixed(), in.fixed(), in.fixed()), new UUID(in.fixed(), in.fixed()));
    }

    /** All but {@link #write}, which is the key of whatever holds this. */
    ByteWriter writeTo(ByteWriter out) {
        return out.raw(target.toBytes())
                .fixed(attempt.getMostSignificantBits())
                .fixed(attempt.getLeastSignificantBits());
    }
}

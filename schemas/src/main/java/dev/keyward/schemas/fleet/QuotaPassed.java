package dev.keyward.schemas.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.RateLimit;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code counters} topic: a key or an owner has used a share of a limit of a day or longer, and the
 * space's {@code notices.quotaPercents} names that share. Several verifiers may say so, and one may say it again.
 *
 * @param keyId null if the limit is the owner's
 * @param window the number of the limit's window, which changing a billing day or a time zone leaves as it is. With the
 *     components before it, it tells one notice from another
 * @param used by the whole fleet, as far as the verifier knew
 */
@Since(2)
public record QuotaPassed(
        String space,
        String owner,
        @Nullable KeyId keyId,
        RateLimit limit,
        int percent,
        long window,
        long used,
        Instant resetAt) {

    public static final JsonCodec<QuotaPassed> CODEC = new JsonCodec<>(QuotaPassed.class);

    /** What the record key of each starts with. */
    public static final String KEY_PREFIX = "quota/";

    /** The same for all who say the same thing, and for nothing else. */
    public String identity() {
        ByteWriter out = new ByteWriter().text(space).text(owner).text(keyId == null ? "" : keyId.value());
        limit.writeTo(out);
        return Base32.encode(Arrays.copyOf(
                Digest.of(out.varint(percent).varint(window).toBytes()).toBytes(), 20));
    }

    public byte[] recordKey() {
        return (KEY_PREFIX + identity()).getBytes(UTF_8);
    }
}

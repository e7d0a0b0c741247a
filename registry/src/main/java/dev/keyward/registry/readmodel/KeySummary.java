package dev.keyward.registry.readmodel;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Key;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the filters of the key list need, so that they read no whole key. Times are in epoch milliseconds.
 *
 * @param switchedOnAt when it was created, imported or last enabled
 */
record KeySummary(
        String owner,
        long generation,
        boolean revoked,
        boolean enabled,
        @Nullable Instant expiresAt,
        String name,
        String prefix,
        Instant switchedOnAt) {
    static byte[] encode(Key key, Instant switchedOnAt) {
        Instant expiresAt = key.settings().expiresAt();
        return new ByteWriter()
                .text(key.owner())
                .varint(key.generation())
                .tag(key.isRevoked() ? 1 : 0)
                .tag(key.settings().enabled() ? 1 : 0)
                .varint(expiresAt == null ? 0 : expiresAt.toEpochMilli() + 1)
                .text(SearchText.of(key.settings().name()))
                .text(SearchText.of(requireNonNullElse(key.prefix(), "")))
                .varint(switchedOnAt.toEpochMilli())
                .toBytes();
    }

    static KeySummary decode(byte[] stored) {
        ByteReader in = new ByteReader(stored);
        return new KeySummary(
                in.text(),
                in.varint(),
                in.tag() == 1,
                in.tag() == 1,
                expiry(in.varint()),
                in.text(),
                in.text(),
                Instant.ofEpochMilli(in.varint()));
    }

    private static @Nullable Instant expiry(long stored) {
        return stored == 0 ? null : Instant.ofEpochMilli(stored - 1);
    }
}

package dev.keyward.schemas.tokens;

import java.time.Instant;
import java.util.List;

/** The answer to a rotation: the key that signs, the one that will after the next, and those whose tokens may still live. */
public record SigningKeyIds(String signingKeyId, String nextKeyId, List<String> retiredKeyIds) {
    public static SigningKeyIds of(SigningKeys keys, Instant now) {
        return new SigningKeyIds(
                keys.current().id(),
                keys.next().id(),
                keys.retired().stream()
                        .filter(key -> key.isInForceAt(now.toEpochMilli()))
                        .map(SigningKeyPair::id)
                        .toList());
    }
}
